import { expect } from "vitest";
import { npy, postgresArray } from "../../src/entries/formats.js";
import { record } from "../../src/entries/records.js";
import { decode, decodeColumn, encode, shapeOf } from "../../src/index.js";
import { bothBackends } from "../support/backends.js";
import { fails, sameBytes, sameValues } from "../support/bytes.js";
import { survivesDamage } from "../support/damage.js";
import { FORMATS, referenceDecode, referenceEncode, traits } from "../support/reference.js";

// NumPy itself reads and writes these in test/drivers/servers/numpy.test.ts.
function file(header, data = [], version = 1) {
  const length = referenceEncode([header.length], version === 1 ? "u16le" : "u32le").bytes;
  return Buffer.concat([
    Buffer.from("\x93NUMPY", "latin1"),
    Buffer.of(version, 0),
    length,
    Buffer.from(header),
    Buffer.from(data),
  ]);
}

const header = (descr, shape, fortran = "False") =>
  `{'descr': '${descr}', 'fortran_order': ${fortran}, 'shape': ${shape}, }`;

bothBackends("npy", (o, test) => {
  const bytes = npy("u8");

  test("reads and writes every type in both orders", () => {
    for (const format of FORMATS.filter((format) => !/24|bf/.test(format))) {
      const { type, kind, size, order } = traits(format);
      const data = referenceEncode([1, 2, 100], format).bytes;
      const descr = `${size === 1 ? "|" : order === "LE" ? "<" : ">"}${kind}${size}`;
      const blob = file(`${header(descr, "(3,)").padEnd(117)}\n`, data);
      sameValues(decode(blob, npy(type), o), referenceDecode(data, format));
      sameBytes(encode([1, 2, 100], npy(order === "LE" ? type : format), o), blob);
    }
  });

  test("reads each version, and headers in any order or spelling", () => {
    const spellings = [header("|u1", "(1, 2)"), `{"shape":(1L,2L,),"fortran_order":False,"descr":"<u1"}\n`];
    for (const version of [1, 2, 3]) {
      for (const text of spellings) {
        const blob = file(text, [7, 8], version);
        expect([[...decode(blob, bytes, o)], shapeOf(blob, bytes)]).toEqual([
          [7, 8],
          [1, 2],
        ]);
      }
    }
  });

  test("keeps scalars and empty arrays apart", () => {
    for (const [values, shape] of [
      [[5], []],
      [[], [0]],
      [[], [4, 0]],
    ]) {
      const blob = encode(values, bytes, { ...o, shape });
      expect([[...decode(blob, bytes, o)], shapeOf(blob, bytes)]).toEqual([values, shape]);
    }
  });

  test("gives Fortran order row-major", () => {
    for (const [a, b, c] of [
      [2, 3, 4],
      [5, 1, 2],
      [1, 7, 1],
      [3, 900, 2],
    ]) {
      const rowMajor = [...Array(a * b * c).keys()];
      const stored = rowMajor.map((at) => (at % a) * b * c + (Math.floor(at / a) % b) * c + Math.floor(at / (a * b)));
      const blob = file(header(">u2", `(${a}, ${b}, ${c})`, "True"), referenceEncode(stored, "u16be").bytes);
      expect([[...decode(blob, npy("u16"), o)], shapeOf(blob, npy("u16"))]).toEqual([rowMajor, [a, b, c]]);
    }
  });

  test("fills a column from rows of either order, and converts on request", () => {
    const rows = [
      file(header("<i2", "(1,)"), [1, 0]),
      file(header(">i2", "(1,)"), [0, 2]),
      file(header("|i1", "()"), [3]),
    ];
    expect([...decodeColumn(rows, npy("i16"), { ...o, as: "f32" }).values]).toEqual([1, 2, 3]);
    fails(() => decodeColumn(rows, npy("i16"), o), "BAD_HEADER", { row: 2, message: /i8 values, not i16/ });
  });

  test("survives damage", () => {
    survivesDamage(file(header("<i2", "(2, 2)", "True"), [1, 2, 3, 4, 5, 6, 7, 8], 3), npy("i16"), o);
  });

  test.early("refuses what is not a plain array of numbers", () => {
    const records = "{'descr': [('a', '<f8')], 'fortran_order': False, 'shape': (1,), }";
    const types = ["|O", "<c16", "|b1", "<f16", "=f8", "|f8", "<U1", "<f1"].map((descr) => header(descr, "(1,)"));
    const shapes = ["(1)", "(-1,)", "(1.0,)", "(1 1,)", "[1]", "(,)"].map((shape) => header("|u1", shape));
    const good = header("|u1", "(1,)");
    for (const text of [
      records,
      ...types,
      ...shapes,
      `${good}x`,
      good.replace("}", "'shape': (1,)}"),
      good.slice(1),
      "{}  ",
    ]) {
      fails(() => decode(file(text, [0]), bytes, { ...o, as: "f64" }), "BAD_HEADER");
    }
    fails(() => decode(file(good, [0], 4), bytes, o), "BAD_HEADER", { message: /version/ });
    fails(() => decode(file(good.padEnd(10_001), [0]), bytes, o), "TOO_LARGE");
    fails(() => decode(file(header("|u1", `(${"1,".repeat(65)})`), [0]), bytes, o), "TOO_LARGE");
    fails(() => encode([1], bytes, { ...o, shape: Array(65).fill(1) }), "TOO_LARGE");
    for (const type of ["bf16", "i24le", "double"]) expect(() => npy(type)).toThrow(TypeError);
  });
});

bothBackends("a .npy header", (o, test) => {
  test("may give a one-byte type with no byte order", () => {
    const file = Buffer.from(encode([1, 255], npy("u8"), o)).toString("latin1");
    for (const descr of ["'u1' ", "'=u1'", "'<u1'"]) {
      expect([...decode(Buffer.from(file.replace("'|u1'", descr), "latin1"), npy("u8"), o)]).toEqual([1, 255]);
    }
    const unordered = Buffer.from(file.replace("|u1", "=u2").replace("(2,)", "(1,)"), "latin1");
    fails(() => decode(unordered, npy("u16"), o), "BAD_HEADER", { message: /stated order/ });
  });

  test("may give booleans a byte order, as C++ writers do", () => {
    for (const descr of ["<b1", ">b1", "b1"])
      expect([...decode(file(header(descr, "(2,)"), [1, 0]), npy("bool"), o)]).toEqual([1, 0]);
  });

  test("is limited in characters, not in bytes", () => {
    const named = (length) => npy(record({ ["漢".repeat(length)]: "u8" }, { layout: "packed" }));
    const cell = encode({ ["漢".repeat(9000)]: [7] }, named(9000), o);
    expect([cell[6], cell.length > 27_000, [...Object.values(decode(cell, named(9000), o))[0]]]).toEqual([
      3,
      true,
      [7],
    ]);
    fails(() => encode({ ["漢".repeat(10_000)]: [7] }, named(10_000), o), "TOO_LARGE");
    fails(() => decode(file(header("|u1", "(1,)").padEnd(10_001), [0], 3), npy("u8"), o), "TOO_LARGE");
  });

  test("is checked against the option shape, as a Postgres array's is", () => {
    for (const format of [npy("i16"), postgresArray("i16")]) {
      const blob = encode([1, 2, 3, 4, 5, 6], format, { ...o, shape: [2, 3] });
      expect(decode(blob, format, { ...o, shape: [2, 3] }).length).toBe(6);
      for (const shape of [[3, 2], [6], [2, 3, 1]]) {
        fails(() => decodeColumn([null, blob], format, { ...o, shape }), "BAD_LENGTH", { row: 1, message: /\[2,3\]/ });
      }
      const empty = { ...o, shape: [0, 3] };
      expect(decode(encode([], format, empty), format, empty).length).toBe(0);
    }
  });
});
