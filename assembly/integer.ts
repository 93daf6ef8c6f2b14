// Kernels from one integer type to another.
import { firstFailure, flag } from "./lanes";
import { closeUpMask } from "./move";

// Four values land in the top of four lanes; the signed shift then extends the sign.
//   in   a0 a1 a2 b0 b1 b2 c0 c1 c2 d0 d1 d2 .. .. .. ..
//   out  .. a0 a1 a2|.. b0 b1 b2|.. c0 c1 c2|.. d0 d1 d2
export function unpack(source: usize, target: usize, count: i32, size: i32, bigEndian: bool, signed: bool): i32 {
  if (size === 3 && signed) unpackAs<i32>(source, target, count, bigEndian);
  else if (size === 3) unpackAs<u32>(source, target, count, bigEndian);
  else if (size === 2 && signed) unpackAs<i16>(source, target, count, bigEndian);
  else if (size === 2) unpackAs<u16>(source, target, count, bigEndian);
  else if (signed) unpackAs<i8>(source, target, count, bigEndian);
  else unpackAs<u8>(source, target, count, bigEndian);
  return count;
}

/** `Natural` makes the size a constant. V8 prepares a shift by a variable anew at each use. */
function unpackAs<Natural>(source: usize, target: usize, count: i32, bigEndian: bool): void {
  const size = min(sizeof<Natural>() as i32, 3);
  const starts = i32x4.mul(i32x4(0, 1, 2, 3), i32x4.splat(size * 0x01010101));
  const mask = i8x16.add(starts, i32x4.splat(bigEndian ? 0x00010203 : 0x03020100 << (32 - 8 * size)));
  const end = target + count * 4;
  do {
    v128.store(target, spread<Natural>(source, mask));
    v128.store(target, spread<Natural>(source + 4 * size, mask), 16);
    v128.store(target, spread<Natural>(source + 8 * size, mask), 32);
    v128.store(target, spread<Natural>(source + 12 * size, mask), 48);
    source += 16 * size;
    target += 64;
  } while (target < end);
}

function spread<Natural>(source: usize, mask: v128): v128 {
  const tops = i8x16.swizzle(v128.load(source), mask);
  const shift = 32 - 8 * min(sizeof<Natural>() as i32, 3);
  return isSigned<Natural>() ? i32x4.shr_s(tops, shift) : i32x4.shr_u(tops, shift);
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

export function limit64(
  source: usize,
  target: usize,
  count: i32,
  fromSigned: bool,
  toSigned: bool,
  bits: i32,
  clamp: bool,
): i32 {
  const lowest = i64x2.splat(fromSigned && toSigned ? (-1 as i64) << (bits - 1) : 0);
  const top: i64 = (-1 as i64) >>> (64 - bits + (toSigned as i32));
  const highest = i64x2.splat(fromSigned ? top & i64.MAX_VALUE : top);
  // Wasm compares 64-bit lanes as signed only; flipping the top bit orders unsigned ones.
  const flip = i64x2.splat(fromSigned ? 0 : i64.MIN_VALUE);
  let index = 0;
  do {
    const lanes = v128.load(source + 8 * index);
    const under = i64x2.lt_s(v128.xor(lanes, flip), v128.xor(lowest, flip));
    const over = i64x2.gt_s(v128.xor(lanes, flip), v128.xor(highest, flip));
    v128.store(target + 8 * index, v128.bitselect(lowest, v128.bitselect(highest, lanes, over), under));
    const passed = i64x2.bitmask(v128.or(v128.not(v128.or(under, over)), flag(clamp)));
    if (passed !== 3) return firstFailure(index, passed, count);
    index += 2;
  } while (index < count);
  return count;
}
