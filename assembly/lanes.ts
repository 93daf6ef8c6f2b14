// Helpers that the optimiser inlines into the kernels.

const CELL = memory.data(16, 16);

/** Passes a constant through memory, so that V8 keeps it in a register and does not rebuild it at each use. */
export function pinned(constant: v128): v128 {
  v128.store(CELL, constant);
  return v128.load(CELL);
}

/** The same for four like words, in a third of the code. */
export function words(word: i32): v128 {
  store<i32>(CELL, word);
  return v128.load32_splat(CELL);
}

/** All ones or all zeros, for `bitselect`. */
export function flag(on: bool): v128 {
  return i32x4.splat(on ? -1 : 0);
}

/** The low 32 bits of four 64-bit lanes. */
export function lowWords(first: v128, second: v128): v128 {
  return v128.shuffle<i32>(first, second, 0, 2, 4, 6);
}

/** The high 32 bits of four 64-bit lanes. */
export function highWords(first: v128, second: v128): v128 {
  return v128.shuffle<i32>(first, second, 1, 3, 5, 7);
}

/** The upper half of a vector, moved down. */
export function upperHalf(lanes: v128): v128 {
  return v128.shuffle<i32>(lanes, lanes, 2, 3, 2, 3);
}

/** The status for a block at `index` whose lanes `passed` as a bit mask. Lanes past `count` are not values. */
export function firstFailure(index: i32, passed: i32, count: i32): i32 {
  return min(index + ctz(~passed), count);
}

/** A swizzle mask that reverses each group of `width` bytes, a power of two: byte i comes from i ^ (width - 1). */
export function reversing(width: i32): v128 {
  return v128.xor(i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15), i8x16.splat((width - 1) as i8));
}

/** Four 32-bit words that lie `stride` bytes apart. */
export function fourWords(source: usize, stride: i32): v128 {
  const two = v128.load32_lane(source + stride, v128.load32_zero(source), 1);
  return v128.load32_lane(source + 3 * stride, v128.load32_lane(source + 2 * stride, two, 2), 3);
}
