import { expect } from "vitest";
import { counted, npy, wordSwapped } from "../../src/entries/formats.js";
import { decode, decodeColumn, encode } from "../../src/index.js";
import { eachBackend } from "../support/backends.js";
import { fails, fromHex, hex } from "../support/bytes.js";
import { survivesDamage } from "../support/damage.js";
import { FORMATS, referenceEncode } from "../support/reference.js";

eachBackend("counted", (o, test) => {
  test("writes and reads a count in each integer format", () => {
    const values = Array.from({ length: 101 }, (_, index) => index / 4);
    for (const count of FORMATS.filter((format) => !format.includes("f"))) {
      const expected = hex(referenceEncode([101], count).bytes) + hex(referenceEncode(values, "f32be").bytes);
      expect(hex(encode(values, counted("f32be", count), o))).toBe(expected);
      expect([...decode(fromHex(expected), counted("f32be", count), o)]).toEqual(values);
    }
  });

  test("reads a count of none and an empty cell as empty rows, and takes word-swapped values", () => {
    const rows = ["0000", "", "0001 8000436e"].map(fromHex);
    const column = decodeColumn(rows, counted(wordSwapped("f32be"), "u16be"), o);
    expect(column.values).toEqual(Float32Array.of(238.5));
    expect(column.offsets).toEqual(Int32Array.of(0, 0, 0, 1));
  });

  test("refuses a count that disagrees", () => {
    const format = counted("i16be", "i32be");
    const cell = fromHex("00000002 00010002");
    survivesDamage(cell, format, o, { counted: false });
    for (const bad of ["00", "00000002", "00000002 000100", "00000001 00010002", "7fffffff 0001"]) {
      fails(() => decode(fromHex(bad), format, o), "BAD_LENGTH");
    }
    fails(() => decode(Uint8Array.of(255, ...Array(255).fill(0)), counted("u8", "i8"), o), "BAD_LENGTH", {
      message: /negative/,
    });
  });

  test.early("never wraps a count, and takes only number formats", () => {
    fails(() => encode(new Uint8Array(128), counted("u8", "i8"), o), "OUT_OF_RANGE", { message: /holds 127/ });
    expect(() => counted("f32le", "f32le")).toThrow(/count must be one of "u8"/);
    expect(() => counted(npy("u8"), "u8")).toThrow(/must be a number format/);
  });
});
