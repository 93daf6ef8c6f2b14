import { expect } from "vitest";
import { swapBytes } from "../../src/index.js";
import { eachBackend } from "../support/backends.js";
import { atOffset, fails, fromHex, hex, randomBytes, sameBytes } from "../support/bytes.js";
import { referenceSwap, WINDOW_COUNTS } from "../support/reference.js";

eachBackend("swapBytes", (o, test) => {
  for (const width of [2, 3, 4, 8, 16]) {
    test(`reverses groups of ${width} at every length and offset, and nothing beside them`, () => {
      const bytes = randomBytes(width * Math.max(...WINDOW_COUNTS), width);
      const swapped = referenceSwap(bytes, width);
      for (const count of [...Array(301).keys(), ...WINDOW_COUNTS]) {
        for (let offset = 0; offset < 16; offset++) {
          const view = atOffset(bytes.subarray(0, count * width), offset);
          swapBytes(view, width, o);
          const expected = atOffset(swapped.subarray(0, count * width), offset);
          sameBytes(new Uint8Array(view.buffer), new Uint8Array(expected.buffer), `${count} at ${offset}`);
        }
      }
    });
  }

  test("returns its argument, whatever kind of memory that is", () => {
    const shared = new SharedArrayBuffer(4);
    new Uint8Array(shared).set([1, 2, 3, 4]);
    for (const data of [fromHex("01020304").buffer, new DataView(fromHex("01020304").buffer), shared]) {
      expect(swapBytes(data, 2, o)).toBe(data);
      expect(hex(new Uint8Array(data.buffer ?? data))).toBe("02010403");
    }
  });

  test("takes the width from each typed array", () => {
    const batch = [Uint16Array.of(1, 2), Float32Array.of(1), BigInt64Array.of(1n), new Float64Array(0)];
    expect(swapBytes(batch, undefined, o)).toBe(batch);
    expect(batch.map(hex)).toEqual(["00010002", "3f800000", "0000000000000001", ""]);
    expect(hex(swapBytes(Uint16Array.of(1, 2), 4, o))).toBe("00020001");
  });

  test.early("leaves a whole batch alone when one member is bad", () => {
    const first = fromHex("0102");
    fails(() => swapBytes([first, fromHex("010203")], 2, o), "BAD_LENGTH", { row: 1 });
    fails(() => swapBytes([first, null], 2, o), "BAD_INPUT", { row: 1 });
    expect(() => swapBytes([new Uint16Array(first.buffer), first], undefined, o)).toThrow(/width must be given/);
    expect(hex(first)).toBe("0102");
  });

  test.early("refuses other widths, and what is not memory", () => {
    for (const width of [0, 1, 5, "2"])
      expect(() => swapBytes(new Uint8Array(10), width, o)).toThrow(/2, 3, 4, 8 or 16/);
    expect(() => swapBytes(new Uint8Array(2), 2, { ...o, into: new Uint8Array(2) })).toThrow(TypeError);
    expect(() => swapBytes(new Uint8Array(4), 2, { ...o, stride: 4 })).toThrow(/stride/);
    for (const data of [[1, 2], "\\x0102"]) fails(() => swapBytes(data, 2, o), "BAD_INPUT");
  });
});
