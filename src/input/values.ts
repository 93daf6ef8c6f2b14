// Plain arrays reach the kernels through a typed scratch array, a part at a time.
import { firstPart } from "../core/arrays.js";
import { type Element, elementOf, FLOAT64 } from "../core/elements.js";
import { BlobError, describe } from "../core/errors.js";
import { cannotEncode, isExactFloat } from "../core/out-of-range.js";
import type { NumberArray } from "../core/types.js";

/** A multiple of 8, so that each part of a bit-packed result starts on a byte. */
const PART_LENGTH = 2048;

let spare: Float64Array | undefined;

interface Intent {
  readonly scaled: boolean;
  readonly clamp: boolean;
}

/** Hands `take` the array as typed parts that are bound for the element `to`. */
export function eachTypedPart(
  values: readonly unknown[],
  to: Element,
  intent: Intent,
  take: (part: NumberArray, element: Element, first: number) => void,
): void {
  // The scratch is taken, not shared: a getter in the array may itself encode.
  const numbers = spare ?? new Float64Array(PART_LENGTH);
  spare = undefined;
  const wholeTarget = !to.float && !intent.scaled;
  for (let first = 0, count = values.length; first < count; first += PART_LENGTH) {
    const length = Math.min(PART_LENGTH, count - first);
    let at = 0;
    for (; at < length; at++) {
      const value = values[first + at];
      if (typeof value === "number") numbers[at] = value;
      else if (typeof value !== "bigint" || (wholeTarget && to.end > 2 ** 32)) break;
      // A bigint that rounds is far outside a 32-bit range, before and after.
      else if (wholeTarget || isExactFloat(value)) numbers[at] = Number(value);
      else break;
    }
    const value = values[first + at];
    if (at < length && typeof value === "bigint" && wholeTarget) {
      const element = elementOf(to.lowest < 0 ? "i64" : "u64");
      take(toLongs(values, first, length, to, intent.clamp), element, first);
      continue;
    }
    // The good values go first, so that the earliest fault is the one reported.
    take(firstPart(numbers, at), FLOAT64, first);
    if (at < length) throw refusal(value, to, intent, first + at);
  }
  spare = numbers;
}

function toLongs(values: readonly unknown[], first: number, length: number, to: Element, clamp: boolean): NumberArray {
  const longs = to.lowest < 0 ? new BigInt64Array(length) : new BigUint64Array(length);
  const lowest = BigInt(to.lowest);
  const highest = BigInt(to.end) - 1n;
  for (let at = 0; at < length; at++) {
    const value = values[first + at] as number | bigint;
    const whole = typeof value === "bigint" || (typeof value === "number" && Math.floor(value) === value);
    if (whole && value >= lowest && value <= highest) longs[at] = BigInt(value);
    else if (whole && clamp) longs[at] = value < 0 ? lowest : highest;
    else throw refusal(value, to, { scaled: false }, first + at);
  }
  return longs;
}

function refusal(value: unknown, to: Element, { scaled }: { scaled: boolean }, index: number): BlobError {
  if (typeof value === "number" || typeof value === "bigint") return cannotEncode(value, to, scaled, index);
  return new BlobError("BAD_INPUT", `Value ${index} is ${describe(value)}, not a number or a bigint.`, { index });
}
