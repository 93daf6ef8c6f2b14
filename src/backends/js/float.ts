import { F32, F64, I32, type Kernels, type Lane, U32 } from "../kernels.js";
import { HIGH, LOW, WORD } from "./words.js";

/** The smallest magnitude that rounds to infinity in float32, and the largest finite float32. */
const FLOAT32_OVERFLOW = 2 ** 128 - 2 ** 103;
const FLOAT32_MAX = 2 ** 128 - 2 ** 104;

const largest = (lane: Lane): number => (lane === I32 ? 2 ** 31 : FLOAT32_MAX);

type Floats = "convert" | "scaleToSingle" | "int64ToFloat";

export function floatKernels(buffer: ArrayBuffer): Pick<Kernels, Floats> {
  const words = new Int32Array(buffer);
  const singles = new Float32Array(buffer);
  const doubles = new Float64Array(buffer);

  const kernels: Pick<Kernels, Floats> = {
    convert(source, target, count, lane, size, scale, bias, invert, clamp) {
      const from = source >> (lane === F64 ? 3 : 2);
      const to = target >> (size === 8 ? 3 : 2);
      const overflow = size === 8 ? Infinity : FLOAT32_OVERFLOW;
      // The common conversions cannot overflow, and run three times as fast in loops of their own.
      if (!invert && lane !== U32 && lane !== F64 && Math.abs(scale) * largest(lane) + Math.abs(bias) < overflow) {
        if (lane === F32 && size === 8)
          for (let at = 0; at < count; at++) doubles[to + at] = singles[from + at] * scale + bias;
        else if (lane === F32) for (let at = 0; at < count; at++) singles[to + at] = singles[from + at] * scale + bias;
        else if (size === 8) for (let at = 0; at < count; at++) doubles[to + at] = words[from + at] * scale + bias;
        else for (let at = 0; at < count; at++) singles[to + at] = words[from + at] * scale + bias;
        return count;
      }
      for (let index = 0; index < count; index++) {
        let stored: number;
        if (lane === I32) stored = words[from + index];
        else if (lane === F64) stored = doubles[from + index];
        else if (lane === F32) stored = singles[from + index];
        else stored = words[from + index] >>> 0;
        let value = invert ? (stored - bias) / scale : stored * scale + bias;
        if (Math.abs(value) >= overflow && Number.isFinite(stored)) {
          if (!clamp) return index;
          value = Math.sign(value) * (size === 8 ? Number.MAX_VALUE : FLOAT32_MAX);
        }
        if (size === 8) doubles[to + index] = value;
        else singles[to + index] = value;
      }
      return count;
    },

    scaleToSingle: (source, target, count, scale) =>
      kernels.convert(source, target, count, I32, 4, scale, 0, false, false),

    // Each half converts exactly, and their sum rounds once.
    int64ToFloat(source, target, count, signed, exact) {
      for (let index = 0, from = source >> 2; index < count; index++, from += 2) {
        const high = (signed ? words[from + HIGH] : words[from + HIGH] >>> 0) * WORD;
        const low = words[from + LOW] >>> 0;
        const sum = high + low;
        if (exact && sum - high !== low) return index;
        doubles[(target >> 3) + index] = sum;
      }
      return count;
    },
  };
  return kernels;
}
