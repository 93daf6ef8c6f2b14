// Complex, boolean and structured .npy files. test/drivers/servers/numpy.test.ts checks the same against NumPy.
import { describe, expect, it } from "vitest";
import { npy, parseFormat } from "../../src/entries/formats.js";
import { array, record } from "../../src/entries/records.js";
import { decode, decodeColumn, encode, shapeOf } from "../../src/index.js";
import { eachBackend } from "../support/backends.js";
import { fails, fromHex, outcome } from "../support/bytes.js";

function file(descr, shape, data, order = "False") {
  const header = `{'descr': ${descr}, 'fortran_order': ${order}, 'shape': ${shape}, }\n`;
  return Buffer.concat([
    fromHex("934e554d5059 0100"),
    Uint8Array.of(header.length, header.length >> 8),
    Buffer.from(header),
    fromHex(data),
  ]);
}

eachBackend(".npy of other types", (o, test) => {
  test("gives complex numbers as pairs, row-major, and never as real ones", () => {
    const blob = file(
      "'>c8'",
      "(2, 2)",
      "3f800000 40000000 40400000 40800000 40a00000 40c00000 40e00000 41000000",
      "True",
    );
    expect([[...decode(blob, npy("c64"), o)], shapeOf(blob, npy("c64"))]).toEqual([
      [1, 2, 5, 6, 3, 4, 7, 8],
      [2, 2, 2],
    ]);
    expect(decode(blob, npy("c128"), { ...o, as: "f64" })[7]).toBe(8);
    fails(() => decode(blob, npy("f32"), { ...o, as: "f32" }), "BAD_HEADER", { suggestion: { format: 'npy("c64")' } });
    fails(() => encode([1, 2, 3], npy("c64"), o), "BAD_LENGTH");
    expect(() => encode([1, 2, 3, 4], npy("c64"), { ...o, shape: [4] })).toThrow(/ends in 2/);
  });

  test("gives booleans as 0 and 1, and refuses other values in both directions", () => {
    expect(decodeColumn([file("'|b1'", "(2,)", "0100"), file("'|b1'", "()", "01")], npy("bool"), o).values).toEqual(
      Uint8Array.of(1, 0, 1),
    );
    fails(() => decode(file("'|b1'", "(2,)", "0102"), npy("bool"), o), "OUT_OF_RANGE", { index: 1 });
    for (let index = 0; index < 19; index++) {
      const good = file("'|b1'", `(${index},)`, "01".repeat(index));
      expect(decode(good, npy("bool"), o)).toEqual(new Uint8Array(index).fill(1));
      for (const bad of ["02", "04", "08", "10", "20", "40", "80"]) {
        const stored = file("'|b1'", "(19,)", "01".repeat(index) + bad + "00".repeat(18 - index));
        fails(() => decode(stored, npy("bool"), o), "OUT_OF_RANGE", { index });
      }
    }
    for (const values of [[0, 2], Uint8Array.of(0, 2)])
      fails(() => encode(values, npy("bool"), o), "OUT_OF_RANGE", { index: 1 });
  });

  test("checks a record's names, types and offsets, and suggests the right one", () => {
    const wanted = npy(record({ a: "u8", b: "i16le" }, { layout: "packed" }));
    expect(decode(file("[('a', '|u1'), ('b', '<i2')]", "(1,)", "070100"), wanted, o)).toEqual({
      a: Uint8Array.of(7),
      b: Int16Array.of(1),
    });
    for (const [descr, data, message] of [
      ["[('a', '|u1'), ('c', '<i2')]", "070100", /field 1 is "c"/],
      ["[('a', '|u1'), ('b', '>i2')]", "070001", /"i16be" at byte 1/],
      ["[('a', '|u1'), ('', '|V1'), ('b', '<i2')]", "07000100", /at byte 2/],
      ["[('a', '|u1'), ('b', '<i2'), ('', '|V5')]", "0701000000000000", /8 bytes, not 3/],
    ]) {
      const blob = file(descr, "(1,)", data);
      try {
        decode(blob, wanted, o);
        expect.unreachable();
      } catch (error) {
        expect([error.code, error.message]).toEqual(["BAD_HEADER", expect.stringMatching(message)]);
        expect(Object.values(decode(blob, parseFormat(error.suggestion.format), o)).map(([value]) => value)).toEqual([
          7, 1,
        ]);
      }
    }
  });

  test.early("calls a file of a type that it does not read valid, and names the type", () => {
    for (const descr of ["'<U3'", "'|O'", "'<M8[ns]'", "'<f16'", "[('p', [('x', '<f4')])]", "[('0', '<f4')]"]) {
      fails(() => decode(file(descr, "(0,)", ""), npy("f32"), o), "BAD_HEADER", {
        message: `The blob is a valid .npy array of the type ${descr}, which no format reads.`,
      });
    }
    const deep = file(`${"[".repeat(40)}${"]".repeat(40)}`, "(0,)", "");
    expect(outcome(() => decode(deep, npy("f32"), o)).code).toBe("BAD_HEADER");
  });
});

describe("npy of a record", () => {
  it.each(["i24le", "bf16le", "u128le", array("u24be", 2)])("refuses a field that NumPy has no type for: %#", (a) => {
    expect(() => npy(record({ a }, { layout: "packed" }))).toThrow(/NumPy has no type for the field "a"/);
  });
});
