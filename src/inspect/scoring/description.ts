// The right reading of some bytes is the one that describes them most briefly. Each value is described as its
// distance from a prediction: the power of two of that distance, and then the digits below it. Smooth
// neighbours, a narrow spread of exponents and unused low bits all make the description shorter.
import type { Element } from "../../core/elements.js";
import { quantile } from "../sampling/runs.js";

/** What it costs to say that a power of two occurs at all. */
const BITS_PER_CLASS = 7;
/** The share of unused low bits that counts for an integer: 1, 2, 3 is likelier than 256, 512, 768. */
const INTEGER_ZEROS = 0.8;
/** Added to a class to keep it above 0, and again for a negative distance. */
const CLASS_RANGE = 2200;

const scratch = new DataView(new ArrayBuffer(8));

export function exponentOf(value: number): number {
  scratch.setFloat64(0, value);
  return ((scratch.getUint16(0) >> 4) & 0x7ff) - 1023;
}

/** The exponent of a value's lowest set bit. */
function lowestBit(value: number): number {
  const exponent = exponentOf(value);
  const high = scratch.getInt32(0) | 0x100000;
  const low = scratch.getInt32(4);
  return exponent - 52 + (low === 0 ? 63 - Math.clz32(high & -high) : 31 - Math.clz32(low & -low));
}

export const isOrdinary = (value: number): boolean => value !== 0 && Number.isFinite(value);

const classCounts = new Uint16Array(3 * CLASS_RANGE);

/** The bits needed to say which class each item is in. */
export function classBits(classes: Float64Array, bitsPerClass = BITS_PER_CLASS): number {
  const { length } = classes;
  for (let at = 0; at < length; at++) classCounts[classes[at] + CLASS_RANGE]++;
  let bits = 0;
  for (let at = 0; at < length; at++) {
    const count = classCounts[classes[at] + CLASS_RANGE];
    if (count > 0) bits += bitsPerClass - count * Math.log2(count / length);
    classCounts[classes[at] + CLASS_RANGE] = 0;
  }
  return bits;
}

/** The exponent of the last digit that must be spelled out for each value, and what that rule costs to state. */
interface Precision {
  readonly lastDigits: Float64Array;
  readonly bits: number;
}

function precisions(values: Float64Array, { float }: Element): Precision[] {
  const ordinary = values.filter(isOrdinary);
  const lowBits = ordinary.map(lowestBit);
  const lowest = quantile(lowBits, 0.05);
  if (!float) {
    // An integer past 2^53 lost its low bits on the way here. They count as used, here and in `costOf`.
    const digit = quantile(ordinary.map(exponentOf), 0.5) > 52 ? 0 : INTEGER_ZEROS * lowest;
    return [{ lastDigits: new Float64Array(values.length).fill(digit), bits: 0 }];
  }
  // Doubles that were widened from floats use 24 bits, and whole numbers end at the units.
  const lengths = ordinary.map((value, index) => exponentOf(value) - lowBits[index]);
  const used = quantile(lengths, 0.95);
  return [
    { lastDigits: values.map((value) => Math.max(lowest, exponentOf(value) - used)), bits: 0 },
    // Where such kinds are mixed, each value says where its own digits end.
    { lastDigits: values.map((value) => lowestBit(value) + 1), bits: Math.min(classBits(lowBits), classBits(lengths)) },
  ];
}

/** Predicts the value `lag` places back, or with `slope` the line through the last two such. Else it is `centre`. */
interface Predictor {
  readonly centre: number;
  readonly lag: number;
  readonly slope?: boolean;
}

function costOf(values: Float64Array, element: Element, predictor: Predictor, rules: readonly Precision[]): number {
  const { centre, lag, slope } = predictor;
  const { length } = values;
  const classes = new Float64Array(length);
  const ruleBits = rules.map(({ bits }) => bits);
  for (let at = 0; at < length; at++) {
    const value = values[at];
    let predicted = at < lag ? centre : values[at - lag];
    if (slope && at >= 2 * lag) predicted = 2 * predicted - values[at - 2 * lag];
    const distance = Number.isFinite(predicted) ? value - predicted : value;
    const exponent = exponentOf(distance);
    // The sign is part of the class, so that a rising or a positive series does not pay for it.
    classes[at] = exponent + (distance < 0 ? CLASS_RANGE : 0);
    for (let rule = 0; rule < rules.length; rule++) {
      const digits = Math.max(0, exponent - rules[rule].lastDigits[at]);
      if (!element.float) ruleBits[rule] += element.size < 8 ? digits : Math.max(digits, exponentOf(value) - 52);
      else if (isOrdinary(distance)) ruleBits[rule] += value === 0 ? 1 : digits;
      else if (Number.isNaN(distance)) ruleBits[rule] += element.size;
    }
  }
  // The centre must be stated too, and a second channel makes the story a little less likely.
  const setup =
    (centre === 0 && lag === Infinity ? 0 : 4 * element.size) + (lag > 1 && lag < Infinity ? length / 4 : 0);
  return setup + classBits(classes) + Math.min(...ruleBits);
}

/** The bits that the best predictor needs, for values that come in any of these numbers of channels. */
export function describedBits(values: Float64Array, element: Element, channels: readonly number[]): number {
  const rules = precisions(values, element);
  const centre = quantile(values.filter(Number.isFinite), 0.5);
  const predictors: Predictor[] = [
    { centre: 0, lag: Infinity },
    { centre, lag: Infinity },
    ...channels.map((lag) => ({ centre, lag })),
    ...channels.filter((lag) => lag <= 3).map((lag) => ({ centre, lag, slope: true })),
  ];
  return Math.min(...predictors.map((predictor) => costOf(values, element, predictor, rules)));
}
