import type { Kernels } from "../kernels.js";

export function scatterKernels(buffer: ArrayBuffer): Pick<Kernels, "scatter"> {
  const bytes = new Uint8Array(buffer);
  const view = new DataView(buffer);

  return {
    scatter(source, target, count, size, stride) {
      for (let from = source, to = target, end = source + count * size; from < end; from += size, to += stride) {
        let at = 0;
        for (; at + 4 <= size; at += 4) view.setInt32(to + at, view.getInt32(from + at, true), true);
        for (; at < size; at++) bytes[to + at] = bytes[from + at];
      }
      return count;
    },
  };
}
