// Small values to 32-bit lanes. assembly/half.ts has the layouts of the 16-bit floats.
import type { Kernels } from "../kernels.js";

export function widenKernels(buffer: ArrayBuffer): Pick<Kernels, "unpack" | "widenHalf"> {
  const shorts = new Uint16Array(buffer);
  const words = new Int32Array(buffer);
  const singles = new Float32Array(buffer);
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
  };
}
