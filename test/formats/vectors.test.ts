import { expect } from "vitest";
import { bsonVector, libsqlVector, pgvector } from "../../src/entries/formats.js";
import { decode, decodeColumn, encode, encodeColumn, shapeOf } from "../../src/index.js";
import { bothBackends } from "../support/backends.js";
import { fails, fromHex, hex } from "../support/bytes.js";
import { survivesDamage } from "../support/damage.js";

// The real systems check these bytes in test/databases.
const VECTORS = [
  [pgvector("f32"), [0.5, -4, 3], "0003 0000 3f000000 c0800000 40400000"],
  [pgvector("f16"), [0.5, -4, 3], "0003 0000 3800 c400 4200"],
  [bsonVector("f32"), [0.5, -4], "27 00 0000003f 000080c0"],
  [bsonVector("i8"), [5, -4], "03 00 05 fc"],
  [bsonVector("bit"), [1, 0, 0, 0, 0, 0, 1, 1, 0, 1], "10 06 83 40"],
  [libsqlVector("f32"), [0.5, -4], "0000003f 000080c0"],
  [libsqlVector("f64"), [0.5], "000000000000e03f 02"],
  [libsqlVector("f16"), [0.5, -4], "0038 00c4 05"],
  [libsqlVector("bf16"), [0.5, -4], "003f 80c0 06"],
];

bothBackends("a vector format", (o, test) => {
  for (const [format, values, text] of VECTORS) {
    const blob = fromHex(text);

    test(`${format.name} reads and writes blobs and columns`, () => {
      expect([[...decode(blob, format, o)], shapeOf(blob, format)]).toEqual([values, [values.length]]);
      expect(hex(encode(values, format, o))).toBe(hex(blob));
      const column = decodeColumn([blob, null, blob], format, o);
      expect([...column.values]).toEqual([...values, ...values]);
      expect(encodeColumn(column, format, o)).toEqual([Buffer.from(blob), null, Buffer.from(blob)]);
      expect(() => encode(values, format, { ...o, shape: [1, values.length] })).toThrow(RangeError);
    });

    test(`${format.name} survives damage`, () => {
      survivesDamage(blob, format, o, { counted: format.name.startsWith("pgvector") });
    });
  }

  test("names both types when the blob holds another, and converts it on request", () => {
    for (const [asked, [, values, text], message] of [
      [pgvector("f16"), VECTORS[0], /f32 values, not f16/],
      [bsonVector("f32"), VECTORS[4], /bit values, not f32/],
      [libsqlVector("f32"), VECTORS[6], /f64 values, not f32/],
    ]) {
      fails(() => decode(fromHex(text), asked, o), "BAD_HEADER", { message });
      expect([...decode(fromHex(text), asked, { ...o, as: "f64" })]).toEqual(values);
    }
  });

  test("reads a libSQL blob with no type byte only as f32", () => {
    const doubles = Buffer.from(Float64Array.of(1.5, 2).buffer);
    for (const type of ["f64", "f16", "bf16"]) {
      for (const as of [undefined, "f32", "f64"])
        fails(() => decode(doubles, libsqlVector(type), { ...o, as }), "BAD_HEADER", { message: /type byte/ });
    }
    expect([...decode(fromHex("0000c03f"), libsqlVector("f32"), { ...o, as: "f64" })]).toEqual([1.5]);
    expect([...decode(fromHex("0000c03f 01"), libsqlVector("f64"), { ...o, as: "f64" })]).toEqual([1.5]);
  });

  test.early("never takes a vector that was cut in half for a halfvec", () => {
    const cut = fromHex(VECTORS[0][2]).subarray(0, 10);
    fails(() => decode(cut, pgvector("f32"), { ...o, as: "f64" }), "BAD_HEADER", { message: /f16 values, not f32/ });
  });

  test("pgvector refuses to store what its server refuses", () => {
    for (const format of [pgvector("f32"), pgvector("f16")]) {
      for (const bad of [NaN, Infinity, -Infinity, 1e39]) {
        for (const index of [0, 7, 8, 4999]) {
          const values = Array(5000)
            .fill(1)
            .fill(bad, index, index + 1);
          for (const input of [values, Float32Array.from(values)])
            fails(() => encode(input, format, o), "OUT_OF_RANGE", { index });
        }
      }
      fails(() => encode([], format, o), "BAD_LENGTH");
      fails(() => encode(new Float32Array(16_001), format, o), "TOO_LARGE");
      fails(() => encode([NaN], format, { ...o, overflow: "clamp" }), "OUT_OF_RANGE");
    }
    expect(hex(encode([-Infinity, 1e9], pgvector("f16"), { ...o, overflow: "clamp" }))).toBe("00020000fbff7bff");
    expect(hex(encode([Infinity, 1], pgvector("f32"), { ...o, overflow: "clamp" }))).toBe("000200007f7fffff3f800000");
  });

  test("refuses headers and values that the formats forbid", () => {
    for (const text of ["2701 0000803f", "1008 00", "1001", "1004 0f", "1100"]) {
      fails(() => decode(fromHex(text), bsonVector("bit"), { ...o, as: "f32" }), "BAD_HEADER");
    }
    fails(() => decode(fromHex("2700 000080"), bsonVector("f32"), o), "BAD_LENGTH");
    fails(() => encode(Uint8Array.of(1, 2), bsonVector("bit"), o), "OUT_OF_RANGE", { index: 1 });
    for (const text of ["0000 0000", "0001 0001 3f800000"])
      fails(() => decode(fromHex(text), pgvector("f32"), o), "BAD_HEADER");
    fails(() => decode(fromHex("050d03"), libsqlVector("f32"), o), "BAD_HEADER", { message: /F1BIT_BLOB/ });
    fails(() => decode(new Uint8Array(6), libsqlVector("f32"), o), "BAD_LENGTH");
    fails(() => encode(new Float32Array(65_537), libsqlVector("f32"), o), "TOO_LARGE");
    expect([...decode(fromHex("0000803f01"), libsqlVector("f32"), o)]).toEqual([1]);
  });
});
