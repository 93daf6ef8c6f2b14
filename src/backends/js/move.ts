// Bytes move as integers, because a pass through a float may change a NaN's payload.
import { hostOrder } from "../../core/elements.js";
import type { Kernels } from "../kernels.js";

export function moveKernels(buffer: ArrayBuffer): Pick<Kernels, "copy" | "swap" | "gather"> {
  const bytes = new Uint8Array(buffer);
  const words = new Int32Array(buffer);
  const view = new DataView(buffer);
  const foreign = hostOrder === "be";

  function swap2(source: number, target: number, size: number): void {
    for (let from = source >> 2, to = target >> 2, end = (source + size + 3) >> 2; from < end; from++, to++) {
      words[to] = ((words[from] & 0x00ff00ff) << 8) | ((words[from] >> 8) & 0x00ff00ff);
    }
  }

  /** Reverses the bytes of each word and the words of each value: word i comes from word i ^ (words - 1). */
  function swapWords(source: number, target: number, size: number, width: number): void {
    const flip = width - 4;
    for (let from = source, to = target >> 2, end = source + size; from < end; from += 16, to += 4) {
      const a = view.getInt32(from + flip, foreign);
      const b = view.getInt32(from + (4 ^ flip), foreign);
      const c = view.getInt32(from + (8 ^ flip), foreign);
      const d = view.getInt32(from + (12 ^ flip), foreign);
      words[to] = a;
      words[to + 1] = b;
      words[to + 2] = c;
      words[to + 3] = d;
    }
  }

  return {
    copy(source, target, count, size) {
      bytes.copyWithin(target, source, source + count * size);
      return count;
    },

    swap(source, target, count, width) {
      if (width === 2) swap2(source, target, count * 2);
      else swapWords(source, target, count * width, width);
      return count;
    },

    gather(source, target, count, size, stride) {
      const end = source + count * stride;
      let from = source;
      if (size <= 4) {
        for (let to = target; from < end; from += stride, to += size)
          view.setInt32(to, view.getInt32(from, true), true);
      } else {
        for (let to = target; from < end; from += stride, to += size) {
          for (let at = 0; at < size; at += 8) {
            view.setInt32(to + at, view.getInt32(from + at, true), true);
            view.setInt32(to + at + 4, view.getInt32(from + at + 4, true), true);
          }
        }
      }
      return count;
    },
  };
}
