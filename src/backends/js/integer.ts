import type { Kernels } from "../kernels.js";

export function integerKernels(buffer: ArrayBuffer): Pick<Kernels, "unpack" | "pack" | "limit64"> {
  const words = new Int32Array(buffer);
  const signedLongs = new BigInt64Array(buffer);
  const unsignedLongs = new BigUint64Array(buffer);
  const view = new DataView(buffer);

  return {
    // A whole word is read with the value at its top, and shifted down.
    unpack(source, target, count, size, bigEndian, signed) {
      const shift = 32 - 8 * size;
      const kept = signed ? -1 : (1 << (8 * size)) - 1;
      const end = (target >> 2) + count;
      if (bigEndian) {
        for (let from = source, to = target >> 2; to < end; from += 2 * size, to += 2) {
          words[to] = (view.getInt32(from) >> shift) & kept;
          words[to + 1] = (view.getInt32(from + size) >> shift) & kept;
        }
      } else {
        for (let from = source + size - 4, to = target >> 2; to < end; from += 2 * size, to += 2) {
          words[to] = (view.getInt32(from, true) >> shift) & kept;
          words[to + 1] = (view.getInt32(from + size, true) >> shift) & kept;
        }
      }
      return count;
    },

    // A whole word is written, and the next value covers what it spilled.
    pack(source, target, count, size, bigEndian, lowest, highest) {
      const shift = bigEndian ? 32 - 8 * size : 0;
      const floor = lowest | 0;
      const outside = ~(highest - lowest);
      for (let index = 0, from = source >> 2, to = target; index < count; index++, to += size) {
        const value = words[from + index];
        if ((value - floor) & outside) return index;
        if (bigEndian) view.setInt32(to, value << shift);
        else view.setInt32(to, value, true);
      }
      return count;
    },

    limit64(source, target, count, fromSigned, toSigned, bits, clamp) {
      const input = fromSigned ? signedLongs : unsignedLongs;
      const lowest = toSigned ? -(1n << BigInt(bits - 1)) : 0n;
      const highest = lowest + (1n << BigInt(bits)) - 1n;
      for (let index = 0; index < count; index++) {
        const value = input[(source >> 3) + index];
        const held = value < lowest ? lowest : value > highest ? highest : value;
        if (held !== value && !clamp) return index;
        signedLongs[(target >> 3) + index] = held;
      }
      return count;
    },
  };
}
