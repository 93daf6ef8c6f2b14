// JS has no swizzle, so this reads the numbers' places back out of the masks, and reverses one field at a time.
import type { Kernels } from "../kernels.js";

/** Reverses the `width` bytes at `start`, and at each `stride` after it. */
export function reverseEach(view: DataView, start: number, end: number, stride: number, width: number): void {
  if (width === 2) for (let at = start; at < end; at += stride) view.setUint16(at, view.getUint16(at), true);
  else if (width === 4) for (let at = start; at < end; at += stride) view.setInt32(at, view.getInt32(at), true);
  else if (width === 3) {
    for (let at = start; at < end; at += stride) {
      const first = view.getUint8(at);
      view.setUint8(at, view.getUint8(at + 2));
      view.setUint8(at + 2, first);
    }
  } else {
    for (let low = 0, high = width - 4; low < high; low += 4, high -= 4) {
      for (let at = start; at < end; at += stride) {
        const first = view.getInt32(at + low);
        view.setInt32(at + low, view.getInt32(at + high), true);
        view.setInt32(at + high, first, true);
      }
    }
  }
}

export function permuteKernels(buffer: ArrayBuffer): Pick<Kernels, "permute"> {
  const bytes = new Uint8Array(buffer);
  const view = new DataView(buffer);

  return {
    permute(source, target, count, size, table, parts) {
      const end = target + count * size;
      if (source !== target) bytes.copyWithin(target, source, source + count * size);
      for (let part = table; part < table + 32 * parts; part += 32) {
        const [from, to] = [view.getInt32(part + 16, true), view.getInt32(part + 20, true)];
        if (from > to) reverseEach(view, target + to, end, size, 32);
        for (let at = 0, width = 1; from === to && at < 16; at += width) {
          width = bytes[part + at] - at + 1;
          if (width > 1) reverseEach(view, target + to + at, end, size, width);
        }
      }
      return count;
    },
  };
}
