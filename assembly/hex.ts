import { firstFailure, pinned } from "./lanes";

// Each character becomes a nibble, or something above 15 if it is no digit. Pairs then fold into bytes.
//   in      "3" "f"|"A" "0"
//   nibbles  03  0f| 0a  00
//   out      3f  a0
export function unhex(source: usize, target: usize, count: i32): i32 {
  const zero = pinned(i8x16.splat(0x30));
  const lowerCase = pinned(i8x16.splat(0x20));
  const letterA = pinned(i8x16.splat(0x61));
  const nine = pinned(i8x16.splat(9));
  const ten = pinned(i8x16.splat(10));
  const notNibble = pinned(i8x16.splat(-16));
  const fold = pinned(i16x8.splat(0x1001));
  let index = 0;
  do {
    const first = nibbles(v128.load(source + 2 * index), zero, nine, lowerCase, letterA, ten);
    const second = nibbles(v128.load(source + 2 * index, 16), zero, nine, lowerCase, letterA, ten);
    const bytes = i8x16.narrow_i16x8_u(i16x8.shr_u(i16x8.mul(first, fold), 8), i16x8.shr_u(i16x8.mul(second, fold), 8));
    v128.store(target + index, bytes);
    if (v128.any_true(v128.and(v128.or(first, second), notNibble))) {
      return firstFailure(index, validPairs(first, notNibble) | (validPairs(second, notNibble) << 8), count);
    }
    index += 16;
  } while (index < count);
  return count;
}

function nibbles(text: v128, zero: v128, nine: v128, lowerCase: v128, letterA: v128, ten: v128): v128 {
  const digit = i8x16.sub(text, zero);
  const letter = i8x16.add_sat_u(i8x16.sub(v128.or(text, lowerCase), letterA), ten);
  // The six characters after "9" must not pass as 10 to 15.
  return i8x16.min_u(v128.or(digit, i8x16.gt_s(digit, nine)), letter);
}

function validPairs(values: v128, notNibble: v128): i32 {
  return i16x8.bitmask(i16x8.eq(v128.and(values, notNibble), i16x8.splat(0)));
}
