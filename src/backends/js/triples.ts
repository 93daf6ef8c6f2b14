import type { Kernels } from "../kernels.js";

export function tripleKernels(buffer: ArrayBuffer): Pick<Kernels, "swap3"> {
  const view = new DataView(buffer);

  return {
    swap3(source, target, count) {
      for (let from = source, to = target, end = source + 3 * count; from < end; from += 12, to += 12) {
        const a = view.getInt32(from); //     a0 a1 a2 b0
        const b = view.getInt32(from + 4); // b1 b2 c0 c1
        const c = view.getInt32(from + 8); // c2 d0 d1 d2
        view.setInt32(to, (a >>> 8) | ((b & 0xff0000) << 8), true);
        view.setInt32(to + 4, (b >>> 24) | ((a & 0xff) << 8) | ((c >>> 24) << 16) | (b << 24), true);
        view.setInt32(to + 8, ((b >> 8) & 0xff) | (c << 8), true);
      }
      return count;
    },
  };
}
