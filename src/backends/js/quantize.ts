import type { Kernels } from "../kernels.js";
import { HIGH, LOW, WORD } from "./words.js";

/** From here on every float64 is whole, so adding it rounds to nearest, ties to even. `Math.round` does not. */
const ALL_WHOLE = 0x10_0000_0000_0000;

function nearest(value: number): number {
  const size = Math.abs(value);
  if (size < ALL_WHOLE / 2) return value + 1.5 * ALL_WHOLE - 1.5 * ALL_WHOLE;
  return size < ALL_WHOLE ? Math.sign(value) * (size + ALL_WHOLE - ALL_WHOLE) : value;
}

export function quantizeKernels(buffer: ArrayBuffer): Pick<Kernels, "quantize32" | "quantize64"> {
  const words = new Int32Array(buffer);
  const doubles = new Float64Array(buffer);

  return {
    quantize32(source, target, count, lowest, end, round, clamp) {
      for (let index = 0; index < count; index++) {
        const value = doubles[(source >> 3) + index];
        let whole = nearest(value);
        if (!round && whole !== value) return index;
        if (!(whole >= lowest && whole < end)) {
          if (!clamp || Number.isNaN(whole)) return index;
          whole = whole < 0 ? lowest : end - 1;
        }
        words[(target >> 2) + index] = whole;
      }
      return count;
    },

    // The two words are clamped apart, since no float64 equals the largest 64-bit integer.
    quantize64(source, target, count, lowest, end, round, clamp) {
      for (let index = 0, to = target >> 2; index < count; index++, to += 2) {
        const value = doubles[(source >> 3) + index];
        const whole = nearest(value);
        if (round ? Number.isNaN(value) : whole !== value) return index;
        if (!clamp && (whole < lowest || whole >= end)) return index;
        const high = Math.min(Math.max(Math.floor(whole / WORD), lowest / WORD), end / WORD - 1);
        words[to + HIGH] = high;
        words[to + LOW] = Math.min(Math.max(whole - high * WORD, 0), WORD - 1);
      }
      return count;
    },
  };
}
