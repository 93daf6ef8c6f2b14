import { dataViewOf } from "../core/arrays.js";

/** Copies `count` values of `size` bytes between two arrays, each with a stride of its own. It needs no window. */
export function copyStrided(
  source: Uint8Array,
  sourceStride: number,
  target: Uint8Array,
  targetStride: number,
  size: number,
  count: number,
): void {
  const input = dataViewOf(source);
  const output = dataViewOf(target);
  for (let index = 0, from = 0, to = 0; index < count; index++, from += sourceStride, to += targetStride) {
    let at = 0;
    for (; at + 4 <= size; at += 4) output.setInt32(to + at, input.getInt32(from + at, true), true);
    for (; at < size; at++) target[to + at] = source[from + at];
  }
}
