// Kernels for the 16-bit floats, told apart by the bits of their mantissa.
//   float16   s eeeee mmmmmmmmmm
//   bfloat16  s eeeeeeee mmmmmmm
import { highWords, lowWords, pinned, words } from "./lanes";

// A bfloat16 is the top of a float32. A float16 moves down three bits more, and a multiplication by 2^112
// corrects its exponent's bias, subnormals included. Infinities and NaNs then get a full exponent.
export function widenHalf(source: usize, target: usize, count: i32, mantissa: i32): i32 {
  const zero = words(0);
  const fields = words(0x8fffe000);
  const rebias = words(0x77800000);
  const halfExponent = words(0x7c007c00);
  const fullExponent = words(0x7f807f80);
  const end = source + 2 * count;
  do {
    const halves = v128.load(source);
    let low = firstFour(zero, halves);
    let high = lastFour(zero, halves);
    if (mantissa === 10) {
      const special = v128.and(i16x8.eq(v128.and(halves, halfExponent), halfExponent), fullExponent);
      low = v128.or(f32x4.mul(v128.and(i32x4.shr_s(low, 3), fields), rebias), firstFour(zero, special));
      high = v128.or(f32x4.mul(v128.and(i32x4.shr_s(high, 3), fields), rebias), lastFour(zero, special));
    }
    v128.store(target, low);
    v128.store(target, high, 16);
    source += 16;
    target += 32;
  } while (source < end);
  return count;
}

function firstFour(bottoms: v128, tops: v128): v128 {
  return v128.shuffle<i16>(bottoms, tops, 0, 8, 1, 9, 2, 10, 3, 11);
}

function lastFour(bottoms: v128, tops: v128): v128 {
  return v128.shuffle<i16>(bottoms, tops, 4, 12, 5, 13, 6, 14, 7, 15);
}

// Adding 2^(exponent + 52 - mantissa) makes the processor round, once, to the half's last place, and leaves
// the significand in the low bits of the sum. Its leading 1 carries into the exponent field.
export function narrowHalf(source: usize, target: usize, count: i32, mantissa: i32, clamp: bool): i32 {
  const bias: i64 = (1 << (14 - mantissa)) - 1;
  const infinity = (0x7fff >> mantissa) << mantissa;
  const smallestNormal = i64x2.splat((1024 - bias) << 52);
  const overflow = i64x2.splat((1024 + bias) << 52);
  const lift = i64x2.splat(((52 - mantissa) as i64) << 52);
  const exponentField = pinned(f64x2.splat(Infinity));
  const magnitudeField = pinned(i64x2.splat(i64.MAX_VALUE));
  const lowestPower = highWords(smallestNormal, smallestNormal);
  let largest = i32x4.splat(0);
  let index = 0;
  do {
    const a = v128.load(source + 8 * index);
    const b = v128.load(source + 8 * index, 16);
    const sizeA = f64x2.pmin(overflow, v128.and(a, magnitudeField));
    const sizeB = f64x2.pmin(overflow, v128.and(b, magnitudeField));
    const powerA = f64x2.pmax(v128.and(sizeA, exponentField), smallestNormal);
    const powerB = f64x2.pmax(v128.and(sizeB, exponentField), smallestNormal);
    const significands = lowWords(f64x2.add(sizeA, i64x2.add(powerA, lift)), f64x2.add(sizeB, i64x2.add(powerB, lift)));
    const exponents = i32x4.shr_u(i32x4.sub(highWords(powerA, powerB), lowestPower), 20 - mantissa);
    const magnitudes = i32x4.add(exponents, significands);
    const halves = v128.or(magnitudes, i32x4.shl(i32x4.shr_u(highWords(a, b), 31), 15));
    v128.store64_lane(target + 2 * index, i16x8.narrow_i32x4_u(halves, halves), 0);
    largest = i32x4.max_s(largest, magnitudes);
    index += 4;
  } while (index < count);
  if (!v128.any_true(i32x4.eq(largest, i32x4.splat(infinity)))) return count;

  // NaNs and finite values past the range were stored as infinities.
  for (let index = 0; index < count; index++, target += 2) {
    const half = load<u16>(target) as i32;
    const value = load<f64>(source + 8 * index);
    if ((half & 0x7fff) !== infinity || abs(value) === Infinity) continue;
    const finite = abs(value) < Infinity;
    if (finite && !clamp) return index;
    store<u16>(target, finite ? half - 1 : half | (1 << (mantissa - 1)));
  }
  return count;
}
