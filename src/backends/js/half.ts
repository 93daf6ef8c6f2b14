//   float16   s eeeee mmmmmmmmmm
//   bfloat16  s eeeeeeee mmmmmmm
import type { Kernels } from "../kernels.js";
import { HIGH, LOW } from "./words.js";

export function halfKernels(buffer: ArrayBuffer): Pick<Kernels, "widenHalf" | "narrowHalf"> {
  const shorts = new Uint16Array(buffer);
  const words = new Int32Array(buffer);
  const singles = new Float32Array(buffer);
  const doubles = new Float64Array(buffer);

  return {
    widenHalf(source, target, count, mantissa) {
      for (let from = source >> 1, to = target >> 2, end = to + count; to < end; from++, to++) {
        const half = shorts[from];
        if (mantissa === 7) {
          words[to] = half << 16;
          continue;
        }
        const fields = ((half << 16) >> 3) & 0x8fffe000;
        const exponent = half & 0x7c00;
        if (exponent === 0) singles[to] = (half & 0x3ff) * (half & 0x8000 ? -(2 ** -24) : 2 ** -24);
        else words[to] = exponent === 0x7c00 ? fields | 0x7f800000 : fields + ((127 - 15) << 23);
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
  };
}
