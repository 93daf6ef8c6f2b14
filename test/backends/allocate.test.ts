import { describe, expect, it, vi } from "vitest";
import { SLACK, WORKSPACE_BYTES } from "../../src/backends/workspace.js";
import { allocate, decode, encode, swapBytes } from "../../src/index.js";
import { eachBackend } from "../support/backends.js";
import { fails, randomBytes, sameBytes, sameValues } from "../support/bytes.js";
import { inChild } from "../support/child.js";
import { FORMATS, referenceDecode, referenceSwap, traits } from "../support/reference.js";

const COUNTS = [1, 63, 127, 128, 191, 192, 193, 256, 8192, 20_001];

// Only a few allocations lie in wasm memory at a time, so the tests cut theirs from one.
const MEMORY = allocate(2 ** 20);
const HALVES = [MEMORY.subarray(0, 2 ** 19), MEMORY.subarray(2 ** 19)];

/** `size` bytes in the middle of `memory`, and a check that those around them have not changed. */
function guarded(memory, size, offset = 64) {
  const whole = memory.subarray(0, size + 256).fill(0x11);
  const intact = () => [...whole.subarray(0, offset), ...whole.subarray(offset + size)].every((byte) => byte === 0x11);
  return [whole.subarray(offset, offset + size), intact];
}

eachBackend("memory from allocate", (o, test) => {
  test("is decoded and encoded in place, with nothing written beside the result", () => {
    for (const format of FORMATS) {
      const { size, Natural, float } = traits(format);
      for (const count of COUNTS) {
        const bytes = randomBytes(count * size).map((byte) => (float ? byte & 0xb7 : byte));
        const [blob, blobIntact] = guarded(HALVES[0], bytes.length, 65);
        const [room, roomIntact] = guarded(HALVES[1], count * Natural.BYTES_PER_ELEMENT);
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
        const [data, intact] = guarded(HALVES[1], count * width, 3);
        data.set(randomBytes(data.length));
        sameBytes(swapBytes(data, width, o), referenceSwap(randomBytes(data.length), width));
        expect(intact()).toBe(true);
      }
    }
  });

  test("is read to its end where the arena has the least room after it", () => {
    const blob = allocate(4 * 65_536 - WORKSPACE_BYTES - SLACK);
    expect(blob.buffer.byteLength).toBe(4 * 65_536);
    blob.set(randomBytes(blob.length));
    for (const stride of [3, 4, 7, 16, 64, 128, 256, 512, 2048]) {
      const last = blob.subarray((blob.length - 3) % stride);
      sameValues(decode(last, "i24be", { ...o, stride }), referenceDecode(last, "i24be", stride));
    }
  });

  test("works between two arenas", () => {
    const blob = allocate(80_000);
    blob.set(randomBytes(80_000));
    const room = allocate(80_000);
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

  it("gives each array a buffer that holds no other, and an ordinary one up to 16 KiB", () => {
    for (const size of [8, 16_384, 16_385, 2 ** 20]) {
      allocate(size).fill(0xa7);
      const { buffer } = allocate(size);
      expect(Buffer.from(buffer).includes(Buffer.alloc(8, 0xa7))).toBe(false);
      expect(buffer.byteLength - size).toBeLessThan(size > 16_384 ? 200_000 : 1);
    }
  });

  it("gives ordinary arrays while 32 others are live, and wasm memory again once those are freed", () => {
    const source = `
      import { allocate } from "blobcodec";
      const inWasm = () => Array.from({ length: 40 }, () => allocate(20_000)).filter((bytes) => bytes.byteOffset > 0).length;
      const first = inWasm();
      for (let round = 0; round < 5; round++) await new Promise((done) => setTimeout(done)).then(gc);
      console.log(JSON.stringify([first, inWasm()]));`;
    expect(inChild(source, ["--expose-gc"])).toEqual([32, 32]);
  });

  it("skips the staging copies", () => {
    const [blob, room] = [HALVES[0].subarray(0, 300_000), HALVES[1]];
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
