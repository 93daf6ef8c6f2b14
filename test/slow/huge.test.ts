// Needs about 10 GiB of memory.
import { expect } from "vitest";
import { allocate, decode, encode, swapBytes } from "../../src/index.js";
import { eachBackend } from "../support/backends.js";

const SIZE = 2 ** 31 + 24_016;
const lastOf = (bytes) => new DataView(bytes.buffer, bytes.byteOffset + bytes.length - 8);

eachBackend("a blob past 2 GiB", (o, test) => {
  test("decodes to its last value, encodes back and swaps", () => {
    const blob = new Uint8Array(SIZE + 1).subarray(1);
    lastOf(blob).setFloat64(0, -1.1);
    for (const [format, last] of [
      ["f64be", -1.1],
      ["f64le", lastOf(blob).getFloat64(0, true)],
      ["i24be", (lastOf(blob).getInt32(4) << 8) >> 8],
      ["u8", blob[SIZE - 1]],
    ]) {
      const values = decode(blob, format, o);
      expect([values[values.length - 1], values[0]]).toEqual([last, 0]);
      lastOf(blob).setFloat64(0, 0);
      expect(lastOf(encode(values, format, { ...o, into: blob })).getFloat64(0)).toBe(-1.1);
    }
    expect(decode(blob.subarray(16), "f64be", { ...o, stride: SIZE - 24 })).toEqual(Float64Array.of(0, -1.1));
    for (const width of [2, 4, 8]) swapBytes(swapBytes(blob, width, o), width, o);
    expect(lastOf(swapBytes(blob, 8, o)).getFloat64(0, true)).toBe(-1.1);
  });

  test("is swapped and converted to the end of the largest allocation", () => {
    const bytes = allocate(2 ** 31);
    lastOf(bytes).setFloat64(0, -1.1, true);
    expect(lastOf(swapBytes(bytes, 8, o)).getFloat64(0)).toBe(-1.1);
    const [source, target] = [bytes.subarray(-24_000), bytes.subarray(-56_000, -24_000)];
    const into = new Float64Array(target.buffer, target.byteOffset, 4000);
    expect(decode(source, "f64be", { ...o, into, scale: 2 }).at(-1)).toBe(-2.2);
    const integers = new Int32Array(source.buffer, source.byteOffset, 6000).fill(-5);
    expect(encode(integers, "i24be", { ...o, into: target }).at(-1)).toBe(251);
  });
});
