import { cpus } from "node:os";
import Database from "libsql";
import { describe, expect, it } from "vitest";
import { leadText, timeText } from "../../src/cli/compare/words.js";
import { f64be, failure, newFolder } from "./folder.js";

const processor = cpus()[0].model.trim();

describe("compare", () => {
  it("prints each contestant's time, what auto picks, and a verdict last", () => {
    const { stdout } = newFolder({ a: f64be(1.5, -2) }).run("compare", "a", "--format", "f64be");
    expect(stdout.match(/^ {2}\w+(?= +[\d.]*[1-9][\d.]* .s +[\d.]+ GB\/s {2}[█-▏])/gm).join("")).toBe(
      "  wasm  js  auto  loop  builtIn  copy",
    );
    expect(stdout).toMatch(
      /\+\d+% picks wasm.*agree\.\n {2}Verdict: (too close to call between wasm and|\w+ is [\d.]+× as fast as) \w+\.\n$/s,
    );
  });

  it("prints JSON, with the driver's time for a table", () => {
    const folder = newFolder();
    folder.database("a.db", "create table t (k, v)", [
      [1, f64be(1, 2)],
      [2, null],
    ]);
    const run = (...flags) =>
      JSON.parse(folder.run("compare", "a.db", "t", "v", "--json", "--format", ...flags).stdout);
    const [[plain], [scaled]] = [run("f64le"), run("f64be", "--scale", "2")];
    expect(plain).toMatchObject({ format: "f64le", rows: 2, values: 2, bytes: 16, autoPicks: "built-in" });
    expect([plain, scaled].map(({ times }) => Object.keys(times).join())).toEqual([
      "wasm,js,auto,loop,builtIn,copy",
      "wasm,js,auto,loop,copy",
    ]);
    expect(plain).toMatchObject({ processor, load: { call: "readColumn", rows: 2, values: 2 } });
    expect(Object.keys(scaled.load.times).join()).toBe("wasm,js,auto,driver,copy");
    expect(Object.keys(scaled.verdict)).toEqual(["faster", "ratio"]);
    expect([plain.fetch > 0, plain.overall.against in plain.times]).toEqual([true, true]);
    expect(folder.run("compare", "a.db", "t", "v", "--swap", "8").stdout).toMatch(
      /^2 rows.*swapping is .*% of the whole/s,
    );
  });

  it("loads the rows that are only in the -wal file", () => {
    const folder = newFolder();
    const db = new Database(folder.path("a.db"));
    db.exec("pragma journal_mode = wal; create table t (v); insert into t values (x'0102'), (x'03')");
    const [{ load }] = JSON.parse(folder.run("compare", "a.db", "t", "v", "--format", "u8", "--json").stdout);
    db.close();
    expect(load).toMatchObject({ rows: 2, values: 3 });
  });

  it.each(["t v --where k=1", "t v --key k", "w v --key k"])("leaves the load out of %s", (words) => {
    const folder = newFolder();
    const db = new Database(folder.path("a.db"));
    db.exec("create table t (k, v); insert into t values (1, x'0102'); create view w as select * from t");
    db.close();
    const { stdout } = folder.run("compare", "a.db", ...words.split(" "), "--format", "u8");
    expect([stdout.includes("Loading"), stdout.includes("from memory:")]).toEqual([false, true]);
  });

  it("runs its own jobs: six formats, a column, a batch swap and an encode", () => {
    const results = JSON.parse(newFolder().run("compare", "--json").stdout);
    expect(results.map(({ call, format }) => `${call} ${format}`)).toEqual([
      ...["f64be", "f64le", "f32be", "f16le", "i24le", "i16be"].map((format) => `decode ${format}`),
      ...["decodeColumn f64be", "swapBytes 4", "encode i24le"],
    ]);
  });

  it("times each size in one table, as far as the format holds them", () => {
    const { run } = newFolder();
    const lines = run("compare", "--format", "pgvector(f32)", "--sizes").stdout.trimEnd().split("\n");
    expect(
      lines
        .slice(0, -2)
        .map((line) => line.slice(0, 12).trim())
        .join(),
    ).toBe("size,64 B,256 B,1 KiB,4 KiB,16 KiB");
    expect([lines[1], lines.at(-2)]).toEqual([expect.stringMatching(/ \+\d+% /), expect.stringContaining(processor)]);
    expect(lines.at(-1)).toMatch(/^ {2}Wasm (leads|has)/);
    const swaps = JSON.parse(run("compare", "--swap", "3", "--sizes", "--json").stdout);
    expect(swaps.map(({ bytes }) => bytes)).toEqual(Array.from({ length: 9 }, (_, step) => 64 * 4 ** step - 1));
  });

  it("leaves the verdict out where wasm cannot run", () => {
    const { shell } = newFolder({ a: "abcd" });
    const [result] = JSON.parse(shell('"$NODE" --jitless "$COMMAND" compare a --swap 2 --json').stdout);
    expect([Object.keys(result.times)[0], result.verdict, result.overall]).toEqual(["js", null, null]);
  });

  it.each([
    ["--sizes", 2, /Give --format or --swap/],
    ["a --swap 2 --sizes", 2, /takes no FILE/],
    ["a --swap 2 --format u8", 2, /--format has no meaning with --swap/],
    ["--format u8 --length 3", 2, /--length has no meaning without a FILE/],
    ["a --swap 5", 2, /WIDTH must be/],
    ["a --swap 3", 1, /1 more than whole groups of 3/],
  ])("refuses %s", (words, status, message) => {
    expect(newFolder({ a: "abcd" }).run("compare", ...words.split(" "))).toMatchObject(failure(status, message));
  });
});

describe("the words of a comparison", () => {
  it("show three digits of any time", () => {
    expect([1234.5, 1.2345, 0.012345, 0.000012345].map((time) => timeText(time))).toEqual([
      "1235 ms",
      "1.23 ms",
      "12.3 µs",
      "12.3 ns",
    ]);
  });

  it.each([
    ["..ww", "Wasm leads from 1 KiB up."],
    [".ww.", "Wasm leads from 256 B to 1 KiB."],
    ["w..w", "Wasm leads at 64 B, 4 KiB."],
    ["....", "Wasm has a clear lead at none of these sizes."],
  ])("say where wasm leads: %s", (winners, sentence) => {
    const results = Array.from(winners, (winner, step) => ({
      bytes: 64 * 4 ** step,
      overall: { faster: winner === "w" ? "wasm" : null },
    }));
    expect(leadText(results)).toBe(sentence);
  });
});
