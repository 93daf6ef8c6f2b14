import { expect } from "vitest";
import { postgresArray } from "../../src/entries/formats.js";
import { decode, decodeColumn, encode, encodeColumn, shapeOf } from "../../src/index.js";
import { bothBackends } from "../support/backends.js";
import { atOffset, fails, hex, randomBytes, sameBytes, sameValues } from "../support/bytes.js";
import { survivesDamage } from "../support/damage.js";
import { referenceDecode, referenceEncode, traits } from "../support/reference.js";

const OIDS = { f64: 701, f32: 700, i64: 20, i32: 23, i16: 21 };
const words = (...values) => referenceEncode(values, "i32be").bytes;

function array(type, values, { shape = [values.length], flags = 0, oid = OIDS[type] } = {}) {
  const cell = (value) =>
    value === null ? [words(-1)] : [words(traits(`${type}be`).size), referenceEncode([value], `${type}be`).bytes];
  return Buffer.concat([
    words(shape.length, flags, oid, ...shape.flatMap((size) => [size, 1])),
    ...[...values].flatMap(cell),
  ]);
}

bothBackends("postgresArray", (o, test) => {
  const doubles = postgresArray("f64");

  for (const type of Object.keys(OIDS)) {
    test(`reads and writes ${type} arrays of any length`, () => {
      for (const count of [1, 2, 3, 5, 63, 64, 65, 1343, 1344, 1345, 5000]) {
        const bytes = randomBytes(count * traits(`${type}be`).size).map((byte) => byte & 0xb7);
        const values = referenceDecode(bytes, `${type}be`);
        const blob = array(type, values);
        sameValues(decode(atOffset(blob, 1), postgresArray(type), o), values);
        sameBytes(encode(values, postgresArray(type), o), blob);
      }
    });

    test(`survives damage to an ${type} array`, () => {
      survivesDamage(array(type, [1, 2, 3, 4], { shape: [2, 2] }), postgresArray(type), o);
      survivesDamage(array(type, [1, null, 3]), postgresArray(type), { ...o, as: "f64", nulls: "nan" });
    });
  }

  test("keeps a shape, and has one form for an empty array", () => {
    const blob = encode([1, 2, 3, 4, 5, 6], doubles, { ...o, shape: [2, 1, 3] });
    sameBytes(blob, array("f64", [1, 2, 3, 4, 5, 6], { shape: [2, 1, 3] }));
    expect(shapeOf(blob, doubles)).toEqual([2, 1, 3]);
    const empty = array("f64", [], { shape: [] });
    for (const shape of [undefined, [3, 0]]) sameBytes(encode([], doubles, { ...o, shape }), empty);
    expect([shapeOf(empty, doubles), decode(empty, doubles, o).length]).toEqual([[0], 0]);
  });

  test("goes by each element's size, not by the flag, for NULLs", () => {
    expect([...decode(array("f64", [1], { flags: 1 }), doubles, o)]).toEqual([1]);
    const blob = array("i32", [1, null, 3, null]);
    const integers = postgresArray("i32");
    fails(() => decode(blob, integers, o), "NULL_ELEMENT", { index: 1 });
    fails(() => decode(blob, integers, { ...o, nulls: "nan" }), "NULL_ELEMENT", { message: /as: "f64"/ });
    expect([...decode(blob, integers, { ...o, nulls: "nan", as: "f32" })]).toEqual([1, NaN, 3, NaN]);
    expect([...decode(array("f64", [null]), doubles, { ...o, nulls: "nan", copy: false })]).toEqual([NaN]);
    expect(shapeOf(blob, integers)).toEqual([4]);
  });

  test("converts another element type only when asked", () => {
    const blob = array("i16", [-3]);
    fails(() => decode(blob, doubles, o), "BAD_HEADER", { message: /i16 values, not f64/ });
    fails(() => decode(blob, doubles, { ...o, into: new Float64Array(1) }), "BAD_HEADER");
    expect([...decode(blob, doubles, { ...o, as: "f64" })]).toEqual([-3]);
    fails(() => decode(array("f64", [1], { oid: 1700 }), doubles, { ...o, as: "f64" }), "BAD_HEADER", {
      message: /numeric/,
    });
  });

  test("checks the size of every element", () => {
    for (const index of [0, 1, 2, 3, 1344, 2999]) {
      const blob = array("f64", Array(3000).fill(1));
      blob.writeInt32BE(4, 20 + 12 * index);
      fails(() => decode(blob, doubles, o), "BAD_LENGTH", { index, offset: 20 + 12 * index });
      fails(() => decodeColumn([null, blob], doubles, o), "BAD_LENGTH", { index, row: 1 });
    }
  });

  test("fills a column from rows of mixed shape, type and NULLs", () => {
    const rows = [
      array("f64", [1, 2]),
      null,
      array("i16", [3, 4], { shape: [2, 1] }),
      array("f32", [null, 5]),
      array("f64", [6]),
    ];
    const column = decodeColumn(rows, doubles, { ...o, as: "f64", nulls: "nan" });
    expect([...column].map((row) => row && [...row])).toEqual([[1, 2], null, [3, 4], [NaN, 5], [6]]);
    expect(hex(encodeColumn(column, doubles, o)[4])).toBe(hex(rows[4]));
  });

  test.early("refuses what the server would", () => {
    fails(() => encode([1], doubles, { ...o, shape: [1, 1, 1, 1, 1, 1, 1] }), "TOO_LARGE");
    fails(() => encode(new Uint8Array(90_000_000), doubles, o), "TOO_LARGE");
    fails(() => encode([1, 2], doubles, { ...o, shape: [3] }), "BAD_LENGTH");
    expect(() => encode([1], doubles, { ...o, shape: [] })).toThrow(RangeError);
    expect(() => decode(array("f64", [1]), doubles, { ...o, stride: 12 })).toThrow(TypeError);
    expect(() => postgresArray("u8")).toThrow(/"f64", "f32", "i64", "i32", "i16"/);
  });
});
