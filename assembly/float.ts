// Kernels that give float32 or float64.
import { firstFailure, flag, highWords, lowWords, pinned, upperHalf } from "./lanes";

// The values of `Lane` in src/backends/kernels.ts.
const I32 = 0;
const U32 = 1;
const F32 = 2;
const F64 = 3;

export function convert(
  source: usize,
  target: usize,
  count: i32,
  lane: i32,
  size: i32,
  scale: f64,
  bias: f64,
  invert: bool,
  clamp: bool,
): i32 {
  const scales = pinned(f64x2.splat(scale));
  const biases = pinned(f64x2.splat(bias));
  // x - x is zero for a finite x, and NaN for any other.
  let unusual = i32x4.splat(0);
  let index = 0;
  do {
    let low: v128;
    let high: v128;
    if (lane === I32) {
      const lanes = v128.load(source + 4 * index);
      low = f64x2.convert_low_i32x4_s(lanes);
      high = f64x2.convert_low_i32x4_s(upperHalf(lanes));
    } else if (lane === F32) {
      const lanes = v128.load(source + 4 * index);
      low = f64x2.promote_low_f32x4(lanes);
      high = f64x2.promote_low_f32x4(upperHalf(lanes));
    } else if (lane === U32) {
      const lanes = v128.load(source + 4 * index);
      low = f64x2.convert_low_i32x4_u(lanes);
      high = f64x2.convert_low_i32x4_u(upperHalf(lanes));
    } else {
      low = v128.load(source + 8 * index);
      high = v128.load(source + 8 * index, 16);
    }
    if (invert) {
      low = f64x2.div(f64x2.sub(low, biases), scales);
      high = f64x2.div(f64x2.sub(high, biases), scales);
    } else {
      low = f64x2.add(f64x2.mul(low, scales), biases);
      high = f64x2.add(f64x2.mul(high, scales), biases);
    }
    if (size === 4) {
      const lanes = v128.shuffle<i64>(f32x4.demote_f64x2_zero(low), f32x4.demote_f64x2_zero(high), 0, 2);
      v128.store(target + 4 * index, lanes);
      unusual = v128.or(unusual, f32x4.sub(lanes, lanes));
    } else {
      v128.store(target + 8 * index, low);
      v128.store(target + 8 * index, high, 16);
      unusual = v128.or(unusual, v128.or(f64x2.sub(low, low), f64x2.sub(high, high)));
    }
    index += 4;
  } while (index < count);
  return v128.any_true(unusual) ? settleOverflow(source, target, count, lane, size, clamp) : count;
}

// Where the integers and the scale fit in float32, their product rounds once there too, at twice the lanes.
export function scaleToSingle(source: usize, target: usize, count: i32, scale: f32): i32 {
  const scales = f32x4.splat(scale);
  const end = source + 4 * count;
  do {
    v128.store(target, f32x4.mul(f32x4.convert_i32x4_s(v128.load(source)), scales));
    v128.store(target, f32x4.mul(f32x4.convert_i32x4_s(v128.load(source, 16)), scales), 16);
    source += 32;
    target += 32;
  } while (source < end);
  return count;
}

/** Finds the finite values that became infinite: clamps each, or stops at the first. */
function settleOverflow(source: usize, target: usize, count: i32, lane: i32, size: i32, clamp: bool): i32 {
  for (let index = 0; index < count; index++, target += size) {
    if (abs(size === 4 ? (load<f32>(target) as f64) : load<f64>(target)) !== Infinity) continue;
    if (lane === F32 && abs(load<f32>(source + 4 * index)) === Infinity) continue;
    if (lane === F64 && abs(load<f64>(source + 8 * index)) === Infinity) continue;
    if (!clamp) return index;
    // The bits of an infinity, less one, are the largest finite value of its sign.
    if (size === 4) store<i32>(target, load<i32>(target) - 1);
    else store<i64>(target, load<i64>(target) - 1);
  }
  return count;
}

// Wasm has no vector conversion from 64-bit integers. Each half converts exactly, and their sum rounds once.
export function int64ToFloat(source: usize, target: usize, count: i32, signed: bool, exact: bool): i32 {
  const wordScale = pinned(f64x2.splat(4294967296));
  let index = 0;
  do {
    const lanes = v128.load(source + 8 * index);
    const top = highWords(lanes, lanes);
    const high = f64x2.mul(signed ? f64x2.convert_low_i32x4_s(top) : f64x2.convert_low_i32x4_u(top), wordScale);
    const low = f64x2.convert_low_i32x4_u(lowWords(lanes, lanes));
    const sum = f64x2.add(high, low);
    v128.store(target + 8 * index, sum);
    const passed = i64x2.bitmask(v128.or(f64x2.eq(f64x2.sub(sum, high), low), flag(!exact)));
    if (passed !== 3) return firstFailure(index, passed, count);
    index += 2;
  } while (index < count);
  return count;
}

// An infinity or a NaN has every bit of its exponent set.
export function keepFinite(source: usize, target: usize, count: i32, size: i32, clamp: bool): i32 {
  const exponent = size === 2 ? 0x7c00 : 0x7f800000;
  const field = i32x4.splat(size === 2 ? 0x7c007c00 : exponent);
  // The low half of a float32 holds no exponent, so it is compared with a bit that the field never has.
  const full = i32x4.splat(size === 2 ? 0x7c007c00 : exponent | 1);
  let unusual = i32x4.splat(0);
  let at = 0;
  do {
    const lanes = v128.load(source + at);
    v128.store(target + at, lanes);
    unusual = v128.or(unusual, i16x8.eq(v128.and(lanes, field), full));
    at += 16;
  } while (at < count * size);
  if (!v128.any_true(unusual)) return count;

  for (let index = 0; index < count; index++, target += size) {
    const magnitude = load<i32>(target) & (size === 2 ? 0x7fff : 0x7fffffff);
    if (magnitude < exponent) continue;
    if (magnitude > exponent || !clamp) return index;
    store<i32>(target, load<i32>(target) - 1);
  }
  return count;
}
