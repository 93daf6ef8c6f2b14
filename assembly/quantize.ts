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

// Wasm has no vector conversion to 64-bit integers.
export function quantize64(
  source: usize,
  target: usize,
  count: i32,
  lowest: f64,
  end: f64,
  round: bool,
  clamp: bool,
): i32 {
  // Less one, in 64 bits, this is the highest value also where `end` itself is 2^64.
  const highest = ((end / 2) as u64) * 2 - 1;
  for (let index = 0; index < count; index++) {
    const value = load<f64>(source + 8 * index);
    const whole = nearest(value);
    if (whole !== (round ? whole : value) || (!clamp && (whole < lowest || whole >= end))) return index;
    store<u64>(
      target + 8 * index,
      whole >= end ? highest : whole < 0 ? (max(whole, lowest) as i64 as u64) : (whole as u64),
    );
  }
  return count;
}

function within(lanes: v128, floor: v128, ceiling: v128): v128 {
  return f64x2.pmin(f64x2.pmax(lanes, floor), ceiling);
}
