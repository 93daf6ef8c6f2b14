// Lanes to types that hold less, with a check of each value.
import type { Kernels } from "../kernels.js";
import { HIGH, LOW } from "./words.js";

export function narrowKernels(buffer: ArrayBuffer): Pick<Kernels, "pack" | "limit64" | "narrowHalf" | "keepFinite"> {
  const shorts = new Uint16Array(buffer);
  const words = new Int32Array(buffer);
  const doubles = new Float64Array(buffer);
  const signedLongs = new BigInt64Array(buffer);
  const unsignedLongs = new BigUint64Array(buffer);
  const view = new DataView(buffer);

  return {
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

    // Works on the top word of the double. The low word only breaks ties, so it shrinks to one sticky bit.
    narrowHalf(source, target, count, mantissa, clamp) {
      const infinity = (0x7fff >> mantissa) << mantissa;
      const rebias = 1024 - (1 << (14 - mantissa));
      for (let index = 0, from = source >> 2; index < count; index++, from += 2) {
        const top = words[from + HIGH];
        const exponent = ((top >> 20) & 0x7ff) - rebias;
        const significand = (top & 0xfffff) | 0x100000 | (words[from + LOW] === 0 ? 0 : 1);
        const dropped = Math.min(20 - mantissa + Math.max(1 - exponent, 0), 22);
        const rounded = (significand + (1 << (dropped - 1)) - 1 + ((significand >> dropped) & 1)) >> dropped;
        let magnitude = (Math.max(exponent - 1, 0) << mantissa) + rounded;
        if (magnitude >= infinity) {
          const value = doubles[from >> 1];
          if (!Number.isFinite(value)) magnitude = Number.isNaN(value) ? infinity | (1 << (mantissa - 1)) : infinity;
          else if (clamp) magnitude = infinity - 1;
          else return index;
        }
        shorts[(target >> 1) + index] = magnitude | ((top >>> 31) << 15);
      }
      return count;
    },

    // An infinity has every bit of its exponent set, and one less is the largest finite value.
    keepFinite(source, target, count, size, clamp) {
      const exponent = size === 2 ? 0x7c00 : 0x7f800000;
      for (let index = 0; index < count; index++) {
        let bits = size === 2 ? shorts[(source >> 1) + index] : words[(source >> 2) + index];
        const magnitude = bits & (size === 2 ? 0x7fff : 0x7fffffff);
        if (magnitude === exponent && clamp) bits--;
        else if (magnitude >= exponent) return index;
        if (size === 2) shorts[(target >> 1) + index] = bits;
        else words[(target >> 2) + index] = bits;
      }
      return count;
    },
  };
}
