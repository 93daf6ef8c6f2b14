import { readFileSync } from "node:fs";
import { deflateSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { f64be, failure, newFolder } from "./folder.js";

const [, SPLITTING] = /```python\n([^`]*)```/.exec(readFileSync("docs/command.md", "utf8"));

describe.each(["wasm", "js"])("decode on %s", (backend) => {
  function withRows(rows, files) {
    const folder = newFolder(files);
    folder.database("a.db", "create table t (id, v)", rows);
    const save = (flags) => folder.shell(`blobcodec decode a.db t v --key id --backend ${backend} ${flags}`);
    const index = (name = "i") =>
      `${folder.read(name)}`
        .trimEnd()
        .split("\n")
        .map((line) => JSON.parse(line));
    return { ...folder, save, index };
  }
  const UNEVEN = [
    ["+49", f64be(1.5, -2)],
    ["a", null],
    ["b", f64be()],
    ["é\n", f64be(3)],
  ];

  describe("--index", () => {
    it("is named for uneven rows, and lets the manual's Python split the array", () => {
      const { save, shell } = withRows(UNEVEN, {
        "split.py": `${SPLITTING}print({k: v.tolist() for k, v in rows.items()})`,
      });
      expect(save("--format f64be --out mz.npy")).toMatchObject(failure(1, /is NULL.*--index/));
      expect(save("--format f64be --out mz.npy --where 'v not null'")).toMatchObject(
        failure(1, /first has 2.*--index/),
      );
      expect(save("--format f64be --out mz.npy --index mz.jsonl")).toMatchObject({ status: 0, stderr: "" });
      expect(shell("/usr/bin/python3 split.py").stdout).toBe("{'+49': [1.5, -2.0], 'b': [], 'é\\n': [3.0]}\n");
    });

    it("writes every kind of key exactly", () => {
      const { save, database } = withRows([]);
      database("a.db", "insert into t (id) values (0.1), (9007199254740993), (9e999), ('\"'), (x'00ff')");
      const keys = ["0.1", "9007199254740993", "9e999", '"\\""', '{"hex":"00ff"}'];
      expect(save("--format u8 --to u8 --out v --index -").stdout).toBe(
        keys.map((key) => `{"key":${key},"start":0,"length":null}\n`).join(""),
      );
    });

    it("counts records, the values of an array field, and a filled row", () => {
      const { save, index, read } = withRows([
        [1, f64be(1, 2)],
        [2, null],
        [3, f64be(3, 4)],
      ]);
      const record = "--format 'record({v: array(f64be, 2)}, {layout: c})'";
      for (const [flags, shape, places] of [
        [record, 2, [0, 1, 1, null, 1, 1]],
        [`${record} --field v`, 4, [0, 2, 2, null, 2, 2]],
        ["--format f64be --length 2 --null-rows nan", 6, [0, 2, 2, 2, 4, 2]],
      ]) {
        save(`${flags} --out v.npy --index i --force`);
        expect(index().flatMap(({ start, length }) => [start, length])).toEqual(places);
        expect(read("v.npy").toString("latin1")).toContain(`'shape': (${shape},)`);
      }
    });

    it("goes on counting across the batches of lines, and the parts of compressed cells", () => {
      const cells = Array.from({ length: 40 }, (_, row) => Buffer.alloc(10_000 * row, row));
      const packed = cells.map((cell) => deflateSync(cell));
      const lines = packed.map((cell) => `\\x${cell.toString("hex")}\n`).join("");
      const { shell, index, read } = withRows(
        packed.map((cell, row) => [row, cell]),
        { lines },
      );
      for (const source of ["a.db t v", "lines --lines"]) {
        shell(`blobcodec decode ${source} --format 'zlib(u8)' --backend ${backend} --to u8 --out v --index i --force`);
        const flat = read("v");
        const rows = index().map(({ key, start, length }) => [
          key,
          flat.subarray(start, start + length).equals(cells[key - 1]),
        ]);
        expect(rows).toEqual(cells.map((_, row) => [row + 1, true]));
      }
    });

    it("leaves no file after a refusal", () => {
      const { save, list } = withRows([
        [1, f64be(1)],
        [2, Buffer.of(1)],
      ]);
      expect(save("--format f64be --out v.npy --index i")).toMatchObject(failure(1, /id 2/));
      expect(save("--format u8 --out v --index i")).toMatchObject(failure(2, /--index is for --to npy/));
      expect(save("--format u8 --out v.npy --index v.npy")).toMatchObject(failure(2, /same place/));
      expect(save("--format u8 --out v.npy --index i --keys i")).toMatchObject(failure(2, /same place/));
      expect(save("--format u8 --out v.npy --index a.db --force")).toMatchObject(failure(2, /part of the input/));
      expect(list()).toEqual(["a.db"]);
    });
  });

  describe("--bad-rows null", () => {
    it.each([
      ["f64be", (cell) => cell],
      ["'zlib(f64be)'", deflateSync],
    ])("is named by the error, and goes on past a bad row of %s", (format, pack) => {
      const { save, index } = withRows([
        [7, pack(f64be(1.5))],
        [40, Buffer.of(1)],
        [50, 12],
        [60, pack(f64be(2))],
      ]);
      expect(save(`--format ${format} --where 'id < 50'`)).toMatchObject(
        failure(1, /row 1 \(id 40\).*--bad-rows null/),
      );
      const flags = `--format ${format} --bad-rows null`;
      const { status, stdout, stderr } = save(flags);
      expect([status, stdout]).toEqual([0, "7,1.5\n40,NULL\n50,NULL\n60,2\n"]);
      for (const words of ["(id 40)", "(id 50)", "2 bad rows"]) expect(stderr).toContain(words);
      expect(save(`${flags} --to f64be`)).toMatchObject({ status: 1, stderr: expect.stringContaining("--index") });
      expect(save(`${flags} --to f64be --length 1 --null-rows nan`).bytes).toEqual(f64be(1.5, NaN, NaN, 2));
      save(`${flags} --to f64be --index i`);
      expect(index().map(({ length }) => length)).toEqual([1, null, null, 1]);
    });

    it("names the first twenty lines, and counts them all", () => {
      const { shell } = newFolder({ a: "\\x0100\n\\x01\n".repeat(30) });
      const { stdout, stderr } = shell(
        `blobcodec decode a --lines --format u16le --bad-rows null --backend ${backend}`,
      );
      expect(stdout).toMatch(/^(\d+,1\n\d+,NULL\n){30}$/);
      expect(stderr).toMatch(/^(.*Line \d+: .*\n){19}.*Line 40: .*\n.*30 bad rows.*\n$/);
    });

    it("is not advised, or taken, where it cannot help", () => {
      const { save, run } = withRows([
        [null, f64be(1)],
        [1, Buffer.of(1)],
      ]);
      expect(save("--format f64be")).toMatchObject(failure(1, /its key(?!.*--bad-rows)/));
      expect(save("--format f64be --where id --null-rows throw")).toMatchObject(failure(1, /id 1(?!.*--bad-rows)/));
      expect(save("--format f64be --bad-rows null --null-rows throw")).toMatchObject(failure(2, /--null-rows throw/));
      expect(save("--format f64be --bad-rows skip")).toMatchObject(failure(2, /must be null/));
      expect(run("decode", "a.db", "--format", "u8", "--bad-rows", "null")).toMatchObject(failure(2, /for a table/));
    });
  });
});
