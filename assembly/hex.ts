import { firstFailure, pinned, words } from "./lanes";

// Each character becomes a nibble, or something above 15 if it is no digit. Pairs then fold into bytes.
//   in      "3" "f"|"A" "0"
//   nibbles  03  0f| 0a  00
//   out      3f  a0
export function readHex(source: usize, target: usize, count: i32): i32 {
  const zero = words(0x30303030);
  const lowerCase = words(0x20202020);
  const letterA = words(0x61616161);
  const nine = words(0x09090909);
  const ten = words(0x0a0a0a0a);
  const notNibble = words(0xf0f0f0f0);
  const fold = words(0x10011001);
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

// Each byte is widened to a lane that then holds its two nibbles, and a swizzle looks their digits up.
//   in   3f  a0
//   out  "3" "f"|"a" "0"
export function writeHex(source: usize, target: usize, count: i32): i32 {
  const digits = pinned(i8x16(48, 49, 50, 51, 52, 53, 54, 55, 56, 57, 97, 98, 99, 100, 101, 102));
  const end = source + count;
  do {
    const bytes = v128.load8x8_u(source);
    const nibbles = v128.or(i16x8.shr_u(bytes, 4), i16x8.shr_u(i16x8.shl(bytes, 12), 4));
    v128.store(target, i8x16.swizzle(digits, nibbles));
    source += 8;
    target += 16;
  } while (source < end);
  return count;
}
