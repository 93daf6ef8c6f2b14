// Kernels from one integer type to another.
import { closeUpMask } from "./move";

// Four values land in the bottom of four lanes. Flipping the sign bit and then subtracting it extends the sign.
//   in   a0 a1 a2 b0 b1 b2 c0 c1 c2 d0 d1 d2 .. .. .. ..
//   out  a0 a1 a2 00|b0 b1 b2 00|c0 c1 c2 00|d0 d1 d2 00
export function unpack(source: usize, target: usize, count: i32, size: i32, bigEndian: bool, signed: bool): i32 {
  const bits = 8 * size;
  const starts = i32x4.mul(i32x4(0, 1, 2, 3), i32x4.splat(size * 0x01010101));
  // A swizzle gives zero for an index past 15.
  const places = (bigEndian ? 0x00010203 >> (32 - bits) : 0x03020100) | (0x40404040 << bits);
  const mask = i8x16.add(starts, i32x4.splat(places));
  const sign = i32x4.splat((signed as i32) << (bits - 1));
  const end = target + count * 4;
  do {
    v128.store(target, spread(source, mask, sign));
    v128.store(target, spread(source + 4 * size, mask, sign), 16);
    v128.store(target, spread(source + 8 * size, mask, sign), 32);
    v128.store(target, spread(source + 12 * size, mask, sign), 48);
    source += 16 * size;
    target += 64;
  } while (target < end);
  return count;
}

function spread(source: usize, mask: v128, sign: v128): v128 {
  return i32x4.sub(v128.xor(i8x16.swizzle(v128.load(source), mask), sign), sign);
}

// A range holds a power of two of values, so ORing every value - lowest shows whether any is outside it.
//   in   a0 a1 a2 ..|b0 b1 b2 ..|c0 c1 c2 ..|d0 d1 d2 ..
//   out  a0 a1 a2 b0 b1 b2 c0 c1 c2 d0 d1 d2
export function pack(
  source: usize,
  target: usize,
  count: i32,
  size: i32,
  bigEndian: bool,
  lowest: i32,
  highest: i32,
): i32 {
  const mask = closeUpMask(size, bigEndian);
  const floor = i32x4.splat(lowest);
  let seen = i32x4.splat(0);
  const end = source + count * 4;
  let at = source;
  do {
    const a = v128.load(at);
    const b = v128.load(at, 16);
    const c = v128.load(at, 32);
    const d = v128.load(at, 48);
    seen = v128.or(seen, v128.or(i32x4.sub(a, floor), i32x4.sub(b, floor)));
    seen = v128.or(seen, v128.or(i32x4.sub(c, floor), i32x4.sub(d, floor)));
    v128.store(target, i8x16.swizzle(a, mask));
    v128.store(target + 4 * size, i8x16.swizzle(b, mask));
    v128.store(target + 8 * size, i8x16.swizzle(c, mask));
    v128.store(target + 12 * size, i8x16.swizzle(d, mask));
    at += 64;
    target += 16 * size;
  } while (at < end);
  if (!v128.any_true(v128.andnot(seen, i32x4.splat(highest - lowest)))) return count;
  let index = 0;
  while (index < count && ((load<i32>(source + 4 * index) - lowest) & ~(highest - lowest)) === 0) index++;
  return index;
}

// Wasm compares 64-bit lanes as signed only, and two at a time gain little.
export function limit64(
  source: usize,
  target: usize,
  count: i32,
  fromSigned: bool,
  toSigned: bool,
  bits: i32,
  clamp: bool,
): i32 {
  const lowest: i64 = toSigned ? (-1 as i64) << (bits - 1) : 0;
  const highest: u64 = (-1 as u64) >> (64 - bits + (toSigned as i32));
  for (let index = 0; index < count; index++) {
    const value = load<i64>(source + 8 * index);
    const held = fromSigned && value < 0 ? max(value, lowest) : (min(value as u64, highest) as i64);
    if (held !== value && !clamp) return index;
    store<i64>(target + 8 * index, held);
  }
  return count;
}
