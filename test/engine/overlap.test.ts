import { allocate, decode, encode } from "../../src/index.js";
import { eachBackend } from "../support/backends.js";
import { bufferOf, fails, randomBytes, sameBytes, sameValues } from "../support/bytes.js";
import { referenceDecode, traits } from "../support/reference.js";

// Only a few allocations lie in wasm memory at a time, so the tests share one.
const RESIDENT = allocate(2 ** 20);
const MEMORIES = {
  ordinary: (size) => [new Uint8Array(size)],
  allocated: (size) => [RESIDENT.subarray(0, size)],
  "twice-wrapped shared": (size) => {
    const shared = new SharedArrayBuffer(size);
    return [new Uint8Array(shared), new Uint8Array(structuredClone(shared))];
  },
};

/** Where the output starts, against an input of `size` bytes: before it, on it, inside it and near its end. */
const shifts = (size) => [-0.9, -0.3, -0.01, 0, 0.01, 0.1, 0.3, 0.9].map((part) => 8 * Math.round((part * size) / 8));

eachBackend("an into that overlaps the input", (o, test) => {
  for (const [kind, make] of Object.entries(MEMORIES)) {
    test(`is decoded to and encoded to in ${kind} memory`, () => {
      for (const format of ["u8", "i32le", "i64be", "i24be"]) {
        const { size, Natural } = traits(format);
        for (const [count, stride] of [
          [5, size],
          [1000, size],
          [20_001, size],
          [9001, 20],
          [300, 200],
        ]) {
          const bytes = randomBytes(count * stride);
          const values = referenceDecode(bytes, format, stride);
          const middle = 8 * Math.ceil(Math.max(bytes.length, values.byteLength) / 8);
          const [memory, alias = memory] = make(3 * middle);
          const valuesAt = (at) => new Natural(alias.buffer, alias.byteOffset + at, count);
          for (const shift of shifts(middle)) {
            memory.set(bytes, middle + 1);
            const blob = memory.subarray(middle + 1, middle + 1 + bytes.length);
            sameValues(decode(blob, format, { ...o, stride, into: valuesAt(middle + shift) }), values, `${shift}`);
            if (stride === size) sameBytes(encode(valuesAt(middle + shift), format, { ...o, into: blob }), bytes);
          }
        }
      }
    });
  }

  test("leaves the input whole when a late value is refused", () => {
    for (const count of [10, 50_000]) {
      const values = new Int32Array(count).fill(7).fill(2 ** 30, count - 1);
      const before = values.slice();
      fails(() => encode(values, "i24be", { ...o, into: bufferOf(values) }), "OUT_OF_RANGE", { index: count - 1 });
      sameBytes(values, before);
    }
  });
});
