// The moves that decoding a number format does without.
import type { Kernels } from "../kernels.js";

type Moves = Pick<Kernels, "swap3" | "scatter" | "unframe" | "frame">;

export function moreMoveKernels(buffer: ArrayBuffer, gather: Kernels["gather"]): Moves {
  const bytes = new Uint8Array(buffer);
  const view = new DataView(buffer);

  const kernels: Moves = {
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

    scatter(source, target, count, size, stride) {
      for (let from = source, to = target, end = source + count * size; from < end; from += size, to += stride) {
        let at = 0;
        for (; at + 4 <= size; at += 4) view.setInt32(to + at, view.getInt32(from + at, true), true);
        for (; at < size; at++) bytes[to + at] = bytes[from + at];
      }
      return count;
    },

    unframe(source, target, count, size) {
      let index = 0;
      while (index < count && view.getInt32(source + index * (size + 4)) === size) index++;
      return gather(source + 4, target, index, size, size + 4);
    },

    frame(source, target, count, size) {
      for (let index = 0; index < count; index++) view.setInt32(target + index * (size + 4), size);
      return kernels.scatter(source, target + 4, count, size, size + 4);
    },
  };
  return kernels;
}
