// Four characters of six bits each are three bytes.
import { pinned, words } from "./lanes";

// A character's high nibble picks what to add to it, and the range that it must lie in. "+" and "/" share a nibble, so
// "/" is sent to the nibble below, which has no digits. Multiplications then close up the four values of a lane.
//   in      "Q" "U" "J" "D"
//   values  00aaaaaa 00bbbbbb 00cccccc 00dddddd
//   pairs   0000aaaaaabbbbbb  0000ccccccdddddd
//   out     aaaaaabb bbbbcccc ccdddddd
export function readBase64(source: usize, target: usize, count: i32): i32 {
  const firsts = pinned(i8x16(0, 47, 43, 48, 65, 80, 97, 112, 0, 0, 0, 0, 0, 0, 0, 0));
  const sizes = pinned(i8x16(0, 1, 1, 10, 15, 11, 15, 11, 0, 0, 0, 0, 0, 0, 0, 0));
  const starts = pinned(i8x16(0, 63, 62, 52, 0, 15, 26, 41, 0, 0, 0, 0, 0, 0, 0, 0));
  const order = pinned(i8x16(2, 1, 0, 6, 5, 4, 10, 9, 8, 14, 13, 12, 0, 0, 0, 0));
  const slash = words(0x2f2f2f2f);
  const weights = words(0x00011000);
  let index = 0;
  do {
    const text = v128.load(source);
    const nibbles = i8x16.add(i8x16.shr_u(text, 4), i8x16.eq(text, slash));
    const places = i8x16.sub(text, i8x16.swizzle(firsts, nibbles));
    const values = i8x16.add(places, i8x16.swizzle(starts, nibbles));
    const pairs = v128.or(i16x8.shr_u(i16x8.shl(values, 8), 2), i16x8.shr_u(values, 8));
    v128.store(target + index, i8x16.swizzle(i32x4.dot_i16x8_s(pairs, weights), order));
    const passed = i8x16.bitmask(i8x16.lt_u(places, i8x16.swizzle(sizes, nibbles)));
    if (passed !== 0xffff) return min(index + ((3 * ctz(~passed)) >> 2), count);
    source += 16;
    index += 12;
  } while (index < count);
  return count;
}

// Each lane takes three bytes, and shifts put their four values in its bytes. The range that a value is in then picks
// what to add to it.
//   lane    00000000 aaaaaabb bbbbcccc ccdddddd
//   values  00dddddd 00cccccc 00bbbbbb 00aaaaaa
export function writeBase64(source: usize, target: usize, count: i32): i32 {
  const order = pinned(i8x16(2, 1, 0, 0, 5, 4, 3, 0, 8, 7, 6, 0, 11, 10, 9, 0));
  const shifts = pinned(i8x16(65, 71, -4, -4, -4, -4, -4, -4, -4, -4, -4, -4, -19, -16, 0, 0));
  const six = words(0x0000003f);
  const lastUpper = words(0x19191919);
  const lastLower = words(0x33333333);
  const end = source + count;
  do {
    const lanes = i8x16.swizzle(v128.load(source), order);
    const low = v128.or(v128.and(i32x4.shr_u(lanes, 18), six), i32x4.shl(v128.and(i32x4.shr_u(lanes, 12), six), 8));
    const high = v128.or(i32x4.shl(v128.and(i32x4.shr_u(lanes, 6), six), 16), i32x4.shl(v128.and(lanes, six), 24));
    const values = v128.or(low, high);
    const ranges = i8x16.sub(i8x16.sub_sat_u(values, lastLower), i8x16.gt_s(values, lastUpper));
    v128.store(target, i8x16.add(values, i8x16.swizzle(shifts, ranges)));
    source += 12;
    target += 16;
  } while (source < end);
  return count;
}
