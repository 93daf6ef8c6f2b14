import { deflateSync, inflateSync } from "node:zlib";
import Database from "libsql";
import { expect, it } from "vitest";
import { numberList, parseFormat, zlib } from "../../src/entries/formats.js";
import { readColumn } from "../../src/entries/sqlite.js";
import { codec, decode, decodeColumn, encode, shapeOf } from "../../src/index.js";
import { checkAgreement } from "../fuzz/agree.js";
import { NUMBER_LISTS } from "../fuzz/number-lists.js";
import { eachBackend } from "../support/backends.js";
import { fails, hex, sameValues } from "../support/bytes.js";

const [f32, f64] = [numberList("f32"), numberList("f64")];
const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");
const rowsOf = (column) => column.map((row) => row && [...row]);

eachBackend("numberList", (o, test) => {
  const read = (cell, type = "f64", more = {}) => [...decode(cell, numberList(type), { ...o, ...more })];

  test("says which backend parses it", () => {
    const list = codec(f32, o);
    expect([list.decode("[1]")[0], list.runsOn]).toEqual([1, o.backend === "js" ? "js" : "wasm"]);
  });

  test("reads each kind of bracket, separator and padding", () => {
    for (const text of [
      ...["[1.5,-2]", "{1.5, -2}", "(1.5 ; -2)", "1.5\t-2", " 1.5   -2 ", "1.5 \t -2", "[ 1.5 -2. ]", "[1.5\n -2]"],
      ...["\ufeff\r\n1.5\r\n-2\r\n\r\n", "1.5\r-2", "\n[1.5,\t-2]\t\n", "+15E-1,-.2e+1", '{"0":1.5,"1":-2}'],
      ...["[\t1.5,\t-2\t]", "[ \t[\t1.5\t]\t,[-2\t\t] \t]", '{\t"0":\t1.5,"1":-2\t}'],
      ...[[1.5, -2], Float32Array.of(1.5, -2)].map((values) => JSON.stringify(values, null, "\t")),
    ]) {
      const cells = [text, Buffer.from(text), ...(text[0] === "\ufeff" ? [] : [utf16(text), utf16(text).swap16()])];
      for (const cell of cells) expect(read(cell), text).toEqual([1.5, -2]);
    }
    for (const text of ["", " \n", "[]", "{ }", "[[],[]]"]) expect(read(text), text).toEqual([]);
  });

  test("takes bytes in any shape, and a string that spells them", () => {
    const bytes = Uint8Array.from(Buffer.from("[1,2]"));
    for (const cell of [bytes.buffer, new DataView(bytes.buffer), Buffer.from(bytes).toJSON(), `\\x${hex(bytes)}`]) {
      expect(read(cell)).toEqual([1, 2]);
    }
    expect(read(btoa("[1,2]"), "f64", { encoding: "base64" })).toEqual([1, 2]);
    fails(() => read(utf16("1,23").subarray(0, -1)), "BAD_TEXT", { message: /half a character/ });
  });

  test("takes what is parsed already as values", () => {
    const typed = [Float32Array, Float64Array, Int8Array, Uint8ClampedArray].map((Type) => Type.of(1, 2));
    for (const cell of [[1, 2], [1n, "2"], [[1], [2]], { 0: 1, 1: 2 }, BigInt64Array.of(1n, 2n), ...typed]) {
      expect([read(cell, "f32"), read(cell, "i64")]).toEqual([
        [1, 2],
        [1n, 2n],
      ]);
    }
    const cyclic = [];
    cyclic.push(cyclic);
    const uneven = [
      [[1], [2, 3]],
      [[1], 2],
      [1, [2]],
    ];
    for (const cell of [...uneven, cyclic, [1, undefined], [true], [""], ["[1]"], { 0: 1, 2: 3 }, {}, 5]) {
      fails(() => read(cell), "BAD_INPUT");
    }
  });

  test("gives what is parsed already a buffer of its own, or writes it to into", () => {
    for (const cell of [[1.5, -2], Float32Array.of(1.5, -2)]) {
      const [values, again] = [decode(cell, f32, o), decode(cell, f32, o)];
      again.fill(7);
      const into = new Float32Array(3);
      decode(cell, f32, { ...o, into });
      expect([[...cell], [...values], values.buffer.byteLength, [...into]]).toEqual([
        [1.5, -2],
        [1.5, -2],
        8,
        [1.5, -2, 0],
      ]);
      sameValues(decode(cell, f32, { ...o, as: "f64" }), Float64Array.of(1.5, -2));
    }
  });

  test("finds the values of a view, and the NULLs of nested lists, in their places", () => {
    expect(read(Float32Array.of(1, 2, 3, 4).subarray(1, 3), "f32")).toEqual([2, 3]);
    for (const as of ["f32", "f64"])
      expect(read(JSON.parse("[[1,2],[3,null]]"), "f32", { nulls: "nan", as })).toEqual([1, 2, 3, NaN]);
  });

  test.early("refuses a parsed number only if float32 would make it infinite", () => {
    const tie = 2 ** 128 - 2 ** 103;
    const fitting = [2 ** 127 - 2 ** 80, -(2 ** 127), tie - 2 ** 80, -Infinity, NaN];
    sameValues(decode(fitting, f32, o), Float32Array.from(fitting));
    for (const large of [tie, -tie]) fails(() => read([[1], [large]], "f32"), "OUT_OF_RANGE", { index: 1 });
  });

  test("gives the shape of nested lists and of lines", () => {
    for (const cell of [
      "[(1,2,3), (4,5,6)]",
      "[[1 2 3]\n [4 5 6]]",
      "1;2;3\n\n4;5;6\n",
      [
        [1, 2, 3],
        [4, 5, 6],
      ],
    ]) {
      expect(read(cell, "u8", { shape: [2, 3] })).toEqual([1, 2, 3, 4, 5, 6]);
      fails(() => read(cell, "u8", { shape: [3, 2] }), "BAD_LENGTH");
    }
    expect(read(`${"[".repeat(32)}1${"]".repeat(32)}`)).toEqual([1]);
    fails(() => read("[1,2]", "f64", { length: 3 }), "BAD_LENGTH");
  });

  test("reads NaN, infinities, -0 and NULL", () => {
    expect(read("NaN,-nan,inf,-Infinity,+INF,-0,-1e-999", "f32")).toEqual([
      NaN,
      NaN,
      Infinity,
      -Infinity,
      Infinity,
      -0,
      -0,
    ]);
    for (const cell of ["{1,NULL,3}", '{"0":1,"1":null,"2":3}', [1, null, 3]]) {
      fails(() => read(cell), "NULL_ELEMENT", { index: 1 });
      expect(read(cell, "i64", { as: "f64", nulls: "nan" })).toEqual([1, NaN, 3]);
    }
  });

  test("rounds once, where a float64 would land on a tie", () => {
    const tie = "1.000000059604644775390625";
    expect(read(`${tie},${tie}${"0".repeat(200)}1,1.0000000596046448`, "f32")).toEqual([1, 1 + 2 ** -23, 1 + 2 ** -23]);
    expect(read(`${2n ** 128n - 2n ** 103n - 1n}`, "f32")).toEqual([2 ** 128 - 2 ** 104]);
    expect(read([2n ** 60n + 2n ** 36n + 1n], "f32")).toEqual([2 ** 60 + 2 ** 37]);
    expect(read("9007199254740993,9007199254740993.01")).toEqual([2 ** 53, 2 ** 53 + 2]);
  });

  test("holds each integer type's whole range exactly, and no more", () => {
    for (const bits of [8n, 16n, 32n, 64n]) {
      for (const [type, lowest] of [
        [`u${bits}`, 0n],
        [`i${bits}`, -(2n ** (bits - 1n))],
      ]) {
        const highest = lowest + 2n ** bits - 1n;
        expect(read(`${lowest},${highest},1.0,1e2,-0,0e999`, type).map(BigInt)).toEqual([
          lowest,
          highest,
          1n,
          100n,
          0n,
          0n,
        ]);
        for (const bad of [
          lowest - 1n,
          highest + 1n,
          1.5,
          1e30,
          "1e-999",
          "1e99999999999",
          "1.0000000000000000001",
          NaN,
        ]) {
          fails(() => read(`[0,${bad}]`, type), "OUT_OF_RANGE", { index: 1, offset: 3 });
          fails(() => read([0, bad], type), "OUT_OF_RANGE", { index: 1 });
        }
      }
    }
    fails(() => read([2 ** 53], "i64"), "OUT_OF_RANGE", { message: /may have been rounded/ });
  });

  test("reads the infinities of SQLite's JSON", () => {
    const query = "select json_array(1, 9e999, -9e999), json('[1, Infinity, -Infinity]')";
    for (const cell of [...new Database(":memory:").prepare(query).raw().get(), "[1,9e999,-9.0e+999]"])
      for (const type of ["f32", "f64"]) expect(read(cell, type)).toEqual([1, Infinity, -Infinity]);
    fails(() => read("[9e999]", "i64"), "OUT_OF_RANGE");
  });

  test("refuses a finite number that overflows", () => {
    for (const cell of ["8e999", "9e9999", "9.1e+999", "19e999"]) fails(() => read(cell), "OUT_OF_RANGE");
    for (const cell of ["1,3.5e38", "1,-35000000000000000e22", [1, 1e39]])
      fails(() => read(cell, "f32"), "OUT_OF_RANGE", { index: 1 });
    fails(() => read("1\n1e309"), "OUT_OF_RANGE", { index: 1, offset: 2, message: /^Line 2: / });
  });

  test("names the place and the cause of bad text", () => {
    for (const [text, offset, message] of [
      ["[1,,2]", 3, /empty at character 3/],
      ["[1,2,]", 4, /empty/],
      ["1\t\t3", 2, /empty/],
      ["1\t2\n\t3", 4, /^Line 2: .*empty/],
      ["1,5;2,5", 3, /decimal commas/],
      ["1,5\t2,5", 3, /decimal commas/],
      ["1 2;3", 3, /spaces, but also by semicolons at character 3\.$/],
      ["[1,2\n3,4]", 4, /but also by/],
      ["1,2\r\n\r\n3", 7, /^Line 3: Found 1 number, but the first line has 2/],
      ["[1,2", 4, /truncated/],
      ["[1,2)", 4, /Expected "]"/],
      ["1,2]", 3, /never opened/],
      ["[1,2]x", 5, /has ended/],
      ["[1]\n[2]", 4, /^Line 2: .*Another list/],
      ["[[1],[2,3]]", 5, /has 1 item, but one has 2/],
      ["[[1],2]", 5, /Expected a list/],
      ["[[],1]", 4, /Expected a list/],
      ["[1,[2]]", 3, /found a bracket/],
      ["[[1][2]]", 4, /Expected a separator/],
      ["[".repeat(1e5), 32, /more than 32 deep/],
      ["x,y\n1,2", 0, /^Line 1: .*"x"/],
      ["[0x10]", 1, /decimal/],
      ['"[1,2]"', 0, /quotes/],
      ["[1 2 ... 9]", 5, /shortened/],
      ["\ufeff1,−2", 3, /U\+2212/],
      ['{"0":1,"2":3}', 7, /key "1"/],
      ['{"0":1,2}', 7, /key "1"/],
      ['{"0":}', 5, /missing/],
      ...["1e", "1e+", ".", "-", "--1", "1.2.3", "1-2", "1_0", "1f", "nanx"].map((bad) => [
        `7,${bad},7`,
        2,
        /Expected a number/,
      ]),
    ]) {
      fails(() => read(text), "BAD_TEXT", { offset, message });
      fails(() => read(Buffer.from(text)), "BAD_TEXT", { offset });
    }
  });

  test("reads a text of many windows, wherever they cut it", () => {
    const values = Float64Array.from({ length: 9000 }, (_, index) => (index % 3 ? index : Math.sin(index)));
    const text = values.join();
    for (let shift = 0; shift < 24; shift += 5) sameValues(decode(`${"0".repeat(shift)}${text}`, f64, o), values);
    expect(read(`${"1,".repeat(8100)}${"0".repeat(400)}7,8`, "u8").slice(8099)).toEqual([1, 7, 8]);
    for (let ones = 8189; ones < 8194; ones++) {
      fails(() => read(`${"1,".repeat(ones)}2€`), "BAD_TEXT", { offset: 2 * ones });
    }
    sameValues(decode(encode(values, f64, o), f64, o), values);
  });

  test("never gives a view of its own memory", () => {
    const first = decode("1,2", f64, { ...o, copy: false });
    decode("3,4", f64, o);
    expect([...first]).toEqual([1, 2]);
  });

  test("writes the shortest JSON, nested by shape", () => {
    expect(codec(f32, o).encode([0.1, -2, -0, 1e-7])).toBe("[0.1,-2,-0,1e-7]");
    expect(codec(numberList("u64"), o).encode([2n ** 64n - 1n])).toBe("[18446744073709551615]");
    expect(codec(f64, { ...o, shape: [2, 1, 2] }).encode([1, 2, 3, 4])).toBe("[[[1,2]],[[3,4]]]");
    expect(codec(f64, { ...o, shape: [2, 0] }).encode([])).toBe("[[],[]]");
    expect(hex(encode([], f64, o))).toBe("5b5d");
    for (const bad of [NaN, -Infinity, 1e39]) fails(() => encode([1, bad], f32, o), "OUT_OF_RANGE", { index: 1 });
  });

  test("works in a column, inside zlib, and in a TEXT column of SQLite", () => {
    const cells = ["[1.5,-2]", null, "[]", "3", [4, 5], Buffer.from("6;7")];
    expect(rowsOf(decodeColumn(cells, f32, o))).toEqual([[1.5, -2], null, [], [3], [4, 5], [6, 7]]);
    expect(rowsOf(decodeColumn(cells.values(), f32, { ...o, as: "f64" }))).toEqual(rowsOf(decodeColumn(cells, f32, o)));
    fails(() => decodeColumn(["[1]", "[x]"], f64, o), "BAD_TEXT", { row: 1, offset: 1 });

    const packed = codec(zlib(f32), o);
    expect(`${inflateSync(packed.encode([0.1, 2]))}`).toBe("[0.1,2]");
    expect(rowsOf(packed.decodeColumn([deflateSync("1,2"), deflateSync("3")]))).toEqual([[1, 2], [3]]);

    const db = new Database(":memory:");
    db.exec("create table t (v text); insert into t values ('[1.5,-2]'), (null), ('[]'), ('3')");
    expect(rowsOf(readColumn(db, { ...o, table: "t", column: "v", format: f32 }))).toEqual([[1.5, -2], null, [], [3]]);
    db.close();
  });
});

it.each(Object.entries(NUMBER_LISTS))("the backends agree on %s", async (_, fuzzCase) => {
  const refused = [];
  for (let seed = 0; seed < 40; seed++) refused.push(await checkAgreement(fuzzCase, seed));
  expect(refused).toContain(false);
});

it("numberList takes only types that have an array, and has a text", () => {
  for (const type of ["f16", "i24", "f32le", undefined]) expect(() => numberList(type)).toThrow(TypeError);
  expect(parseFormat("numberlist(F32)").name).toBe('numberList("f32")');
});

it("shapeOf finds one dimension in a lone line or column, and keeps those of brackets", () => {
  const shapes = ["1\n2", "1,2", "[[],[]]", "[[[1]]]"].map((text) => shapeOf(text, f64).join("x"));
  expect(shapes).toEqual(["2", "2", "2x0", "1x1x1"]);
});
