import { describe, expect, it, vi } from "vitest";
import { allocate, decode, encode, swapBytes } from "../../src/index.js";
import { eachBackend } from "../support/backends.js";
import { fails, randomBytes, sameBytes, sameValues } from "../support/bytes.js";
import { inChild } from "../support/child.js";
import { FORMATS, referenceDecode, referenceSwap, traits } from "../support/reference.js";

const COUNTS = [1, 63, 127, 128, 191, 192, 193, 256, 8192, 20_001];

/** `size` bytes in the middle of an allocation, and a check that the rest of it has not changed. */
function guarded(size, offset = 64) {
  const whole = allocate(size + 256).fill(0x11);
  const intact = () => [...whole.subarray(0, offset), ...whole.subarray(offset + size)].every((byte) => byte === 0x11);
  return [whole.subarray(offset, offset + size), intact];
}

eachBackend("memory from allocate", (o, test) => {
  test("is decoded and encoded in place, with nothing written beside the result", () => {
    for (const format of FORMATS) {
      const { size, Natural, float } = traits(format);
      for (const count of COUNTS) {
        const bytes = randomBytes(count * size).map((byte) => (float ? byte & 0xb7 : byte));
        const [blob, blobIntact] = guarded(bytes.length, 65);
        const [room, roomIntact] = guarded(count * Natural.BYTES_PER_ELEMENT);
        const into = new Natural(room.buffer, room.byteOffset, count);
        blob.set(bytes);
        sameValues(decode(blob, format, { ...o, into }), referenceDecode(bytes, format), format);
        sameBytes(decode(blob, format, o), into, format);
        sameBytes(decode(bytes, format, { ...o, into: into.fill(into[0]) }), decode(bytes, format, o), format);
        sameBytes(encode(into, format, { ...o, into: blob.fill(0) }), bytes, format);
        const strided = decode(blob, format, { ...o, into, stride: 3 * size });
        sameValues(strided, referenceDecode(bytes, format, 3 * size), format);
        expect([blobIntact(), roomIntact()]).toEqual([true, true]);
      }
    }
  });

  test("is swapped in place, with nothing written beside it", () => {
    for (const width of [2, 3, 4, 8, 16]) {
      for (const count of COUNTS) {
        const [data, intact] = guarded(count * width, 3);
        data.set(randomBytes(data.length));
        sameBytes(swapBytes(data, width, o), referenceSwap(randomBytes(data.length), width));
        expect(intact()).toBe(true);
      }
    }
  });

  test("works between two arenas", () => {
    const blob = allocate(80_000);
    blob.set(randomBytes(80_000));
    let room = allocate(2 ** 24);
    while (room.buffer === blob.buffer) room = allocate(2 ** 24);
    const into = new Int32Array(room.buffer, room.byteOffset, 20_000);
    sameValues(decode(blob, "i32be", { ...o, into }), referenceDecode(blob, "i32be"));
  });
});

describe("allocate", () => {
  it("gives zeroed, aligned arrays that later ones leave attached", () => {
    const first = allocate(5).fill(7);
    for (const size of [0, 1, 17, 70_000, 2 ** 25]) {
      const bytes = allocate(size);
      expect([bytes.length, bytes.byteOffset % 16, bytes.includes(7)]).toEqual([size, 0, false]);
    }
    expect([...first]).toEqual([7, 7, 7, 7, 7]);
  });

  it("skips the staging copies", () => {
    const [blob, room] = [allocate(300_000), allocate(400_000)];
    const into = new Int32Array(room.buffer, room.byteOffset, 100_000);
    const set = vi.spyOn(Object.getPrototypeOf(Uint8Array.prototype), "set");
    decode(blob, "i24le", { into });
    swapBytes(blob, 8);
    const resident = set.mock.calls.length;
    swapBytes(new Uint8Array(300_000), 3);
    const staged = set.mock.calls.length;
    set.mockRestore();
    expect([resident, staged > 0]).toEqual([0, true]);
  });

  it("is freed by the garbage collector, but not while a view of it lives", () => {
    const source = `
      import { allocate } from "blobcodec";
      const kept = allocate(2 ** 25).fill(9).subarray(5, 6);
      const dropped = new WeakRef(allocate(2 ** 27).buffer);
      for (let round = 0; round < 3; round++) await new Promise((done) => setTimeout(done)).then(gc);
      console.log(JSON.stringify([kept[0], dropped.deref() === undefined]));`;
    expect(inChild(source, ["--expose-gc"])).toEqual([9, true]);
  });

  it("refuses sizes that are not whole numbers, or too large", () => {
    for (const size of [-1, 1.5, NaN]) expect(() => allocate(size)).toThrow(RangeError);
    expect(() => allocate("8")).toThrow(TypeError);
    fails(() => allocate(2 ** 31 + 1), "TOO_LARGE");
  });
});
