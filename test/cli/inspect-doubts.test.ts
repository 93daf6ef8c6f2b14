// Files and columns that `inspect` could easily be sure and wrong about.
import { describe, expect, it } from "vitest";
import { newFolder } from "./folder.js";

const reportOf = (folder, name) => JSON.parse(folder.run("inspect", name, "--json").stdout);

describe("inspect", () => {
  it("does not take numbered ids for hex", () => {
    const folder = newFolder();
    const rows = Array.from({ length: 70 }, (_, row) => [`AC${`${row}`.padStart(6, "0")}`, `${40_000_001 + row}`]);
    folder.database("a.db", "create table t (a text, b text)", rows);
    expect(reportOf(folder, "a.db")).toEqual([]);
  });

  it("gives a command that reads a CSV of pandas or of a spreadsheet", () => {
    for (const [text, values] of [
      ["0,1,2\n0.5,0.25,-1\n1,2,3\n", "0.5 0.25 -1 1 2 3"],
      ["0,1,2\n3,4,5\n6,7,8\n", "0 1 2 3 4 5 6 7 8"],
      ["0,1\n1,2.5\n2,7.5\n", "0 1 1 2.5 2 7.5"],
      ["NA,NA\n1.5,2\n3,4\n", "NaN NaN 1.5 2 3 4"],
      ['"1.5","2"\n3,4\n', "1.5 2 3 4"],
      ['"a","b"\n"1.5","2"\n"3","4"\n', "1.5 2 3 4"],
      ["a,b,c\n,2.5,3\n4,5,6\n", "NaN 2.5 3 4 5 6"],
      ["1.5,,3\n4,5,6\n", "1.5 NaN 3 4 5 6"],
      ["1.5,2,\n3,4,\n", "1.5 2 3 4"],
      ["\\\\x0000c03f000000c00000803e0000003f\n\\N\n", undefined],
    ]) {
      const folder = newFolder({ a: text });
      const [{ command, lines }] = reportOf(folder, "a");
      if (values) expect(folder.shell(command).stdout.trim().replaceAll("\n", " ")).toBe(values);
      else
        expect([lines, folder.run("decode", "a", "--lines", "--format", "f32le").stdout]).toEqual([
          true,
          "1,1.5,-2,0.25,0.5\n2,NULL\n",
        ]);
    }
  });

  it("leaves --lines the empty fields at the ends of a line of tabs", () => {
    const { run } = newFolder({ a: "\t2\t3\n4\t5\t\n" });
    const flags = ["decode", "a", "--lines", "--format", "numberList(f64)"];
    expect(run(...flags, "--nulls", "nan").stdout).toBe("1,NaN,2,3\n2,4,5,NaN\n");
    expect(run(...flags)).toMatchObject({ status: 1, stderr: expect.stringContaining("--nulls nan") });
  });

  it("says what the tables of sqlite-vec are", () => {
    const folder = newFolder();
    const owner = "('table', 'items', 'items', 0, 'CREATE VIRTUAL TABLE items USING vec0(v float[4])')";
    const schema = `create table items_vector_chunks00 (rowid primary key, vectors);
      insert into items_vector_chunks00 values (1, zeroblob(4096));
      pragma writable_schema = on; insert into sqlite_schema values ${owner}`;
    folder.database("a.db", schema);
    expect(reportOf(folder, "a.db")).toMatchObject([
      { guesses: [], warnings: [{ message: expect.stringMatching(/sqlite-vec.*"items"/) }] },
    ]);
  });
});
