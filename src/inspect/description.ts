// The right reading of some bytes is the one that describes them most briefly. Each value is described as its
// distance from a prediction: the power of two of that distance, and then the digits below it. Smooth
// neighbours, a narrow spread of exponents and unused low bits all make the description shorter.
import type { Element } from "../core/elements.js";

/** What it costs to say that a power of two occurs at all. */
const BITS_PER_CLASS = 7;
/** The share of unused low bits that counts for an integer: 1, 2, 3 is likelier than 256, 512, 768. */
const INTEGER_ZEROS = 0.8;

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

export function quantile(values: readonly number[], share: number): number {
  return Float64Array.from(values).sort()[Math.floor(share * (values.length - 1))] ?? 0;
}

/** The bits needed to say which class each item is in. */
function classBits(keys: readonly number[]): number {
  const counts = new Map<number, number>();
  for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
  return [...counts.values()].reduce(
    (bits, count) => bits + BITS_PER_CLASS - count * Math.log2(count / keys.length),
    0,
  );
}

/** Gives the exponent of the last digit that must be spelled out for a value, and what that rule costs to state. */
interface Precision {
  lastDigit(value: number): number;
  readonly bits: number;
}

function precisions(values: readonly number[], { float }: Element): Precision[] {
  const ordinary = values.filter(isOrdinary);
  const lowBits = ordinary.map(lowestBit);
  const lowest = quantile(lowBits, 0.05);
  if (!float) {
    // An integer past 2^53 lost its low bits on the way here. They count as used, here and in `describedBits`.
    const digit = quantile(ordinary.map(exponentOf), 0.5) > 52 ? 0 : INTEGER_ZEROS * lowest;
    return [{ lastDigit: () => digit, bits: 0 }];
  }
  // Doubles that were widened from floats use 24 bits, and whole numbers end at the units.
  const lengths = ordinary.map((value, index) => exponentOf(value) - lowBits[index]);
  const used = quantile(lengths, 0.95);
  return [
    { lastDigit: (value) => Math.max(lowest, exponentOf(value) - used), bits: 0 },
    // Where such kinds are mixed, each value says where its own digits end.
    { lastDigit: (value) => lowestBit(value) + 1, bits: Math.min(classBits(lowBits), classBits(lengths)) },
  ];
}

type Predictor = (run: readonly number[], index: number) => number;

function predictors(centre: number, channels: readonly number[]): Predictor[] {
  const previous = channels.flatMap((lag): Predictor[] => [
    (run, index) => (index < lag ? centre : run[index - lag]),
    (run, index) =>
      index < 2 * lag ? (index < lag ? centre : run[index - lag]) : 2 * run[index - lag] - run[index - 2 * lag],
  ]);
  return [() => 0, () => centre, ...previous];
}

/** The bits that the best predictor needs for runs of values. */
export function describedBits(runs: readonly (readonly number[])[], element: Element): number {
  const values = runs.flat();
  const rules = precisions(values, element).map(({ lastDigit, bits }) => ({ digits: values.map(lastDigit), bits }));
  const centre = quantile(values.filter(Number.isFinite), 0.5);
  // Channels would let single bytes mimic any wider type.
  const channels = element.size === 1 ? [1] : [1, 2, 3, 4];

  const digitBits = (value: number, distance: number, lastDigit: number): number => {
    if (!element.float) return Math.max(0, exponentOf(distance) - lastDigit, exponentOf(value) - 52);
    if (!isOrdinary(distance)) return Number.isNaN(distance) ? element.size : 0;
    return value === 0 ? 1 : Math.max(0, exponentOf(distance) - lastDigit);
  };
  const costs = predictors(centre, channels).flatMap((predict, rank) => {
    const distances = runs.flatMap((run) =>
      run.map((value, index) => {
        const predicted = predict(run, index);
        return Number.isFinite(predicted) ? value - predicted : value;
      }),
    );
    // The centre must be stated too, and a second channel makes the story a little less likely.
    const setup = rank === 0 ? 0 : 4 * element.size + (rank > 3 ? 0.25 * values.length : 0);
    // The sign is part of the class, so that a rising or a positive series does not pay for it.
    const powers = classBits(distances.map((distance) => exponentOf(distance) + (distance < 0 ? 4096 : 0)));
    return rules.map(({ digits, bits }) =>
      distances.reduce(
        (sum, distance, index) => sum + digitBits(values[index], distance, digits[index]),
        setup + powers + bits,
      ),
    );
  });
  return Math.min(...costs);
}
