// Kernels from float64 to integers.
import { firstFailure, flag, lowWords, pinned } from "./lanes";

// Adding 1.5 × 2^52 leaves a whole number, in two's complement, in the low bits of the mantissa.
const TO_INTEGER: f64 = 6755399441055744;

export function quantize32(
  source: usize,
  target: usize,
  count: i32,
  lowest: f64,
  end: f64,
  round: bool,
  clamp: bool,
): i32 {
  const floor = f64x2.splat(lowest);
  const ceiling = f64x2.splat(end - 1);
  const rounding = flag(round);
  const clamping = flag(clamp);
  const toInteger = pinned(f64x2.splat(TO_INTEGER));
  let index = 0;
  do {
    const a = v128.load(source + 8 * index);
    const b = v128.load(source + 8 * index, 16);
    const wholeA = f64x2.nearest(a);
    const wholeB = f64x2.nearest(b);
    const heldA = within(wholeA, floor, ceiling);
    const heldB = within(wholeB, floor, ceiling);
    v128.store(target + 4 * index, lowWords(f64x2.add(heldA, toInteger), f64x2.add(heldB, toInteger)));
    // One comparison finds fractions, overflow and NaN: each permitted change is left out of it.
    const okA = f64x2.eq(v128.bitselect(wholeA, a, rounding), v128.bitselect(wholeA, heldA, clamping));
    const okB = f64x2.eq(v128.bitselect(wholeB, b, rounding), v128.bitselect(wholeB, heldB, clamping));
    const passed = i32x4.bitmask(lowWords(okA, okB));
    if (passed !== 15) return firstFailure(index, passed, count);
    index += 4;
  } while (index < count);
  return count;
}

// The two 32-bit words are found and clamped apart, since no float64 equals the largest 64-bit integer.
export function quantize64(
  source: usize,
  target: usize,
  count: i32,
  lowest: f64,
  end: f64,
  round: bool,
  clamp: bool,
): i32 {
  const word: f64 = 4294967296;
  const toInteger = pinned(f64x2.splat(TO_INTEGER));
  let index = 0;
  do {
    const lanes = v128.load(source + 8 * index);
    const whole = f64x2.nearest(lanes);
    const words = f64x2.floor(f64x2.mul(whole, f64x2.splat(1 / word)));
    const high = within(words, f64x2.splat(lowest / word), f64x2.splat(end / word - 1));
    const low = within(f64x2.sub(whole, f64x2.mul(high, f64x2.splat(word))), f64x2.splat(0), f64x2.splat(word - 1));
    v128.store(
      target + 8 * index,
      v128.shuffle<i32>(f64x2.add(low, toInteger), f64x2.add(high, toInteger), 0, 4, 2, 6),
    );
    const isWhole = f64x2.eq(whole, v128.bitselect(whole, lanes, flag(round)));
    const passed = i64x2.bitmask(v128.and(isWhole, v128.or(f64x2.eq(high, words), flag(clamp))));
    if (passed !== 3) return firstFailure(index, passed, count);
    index += 2;
  } while (index < count);
  return count;
}

function within(lanes: v128, floor: v128, ceiling: v128): v128 {
  return f64x2.pmin(f64x2.pmax(lanes, floor), ceiling);
}
