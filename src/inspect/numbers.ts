// Ranks the number formats by how briefly each describes the bytes, and by how likely its values are.
import { decode } from "../calls/decode.js";
import { ELEMENTS, type Element, elementOf } from "../core/elements.js";
import type { NumberFormat } from "../core/types.js";
import { describedBits, exponentOf, isOrdinary, quantile } from "./description.js";

export interface Reading {
  readonly element: Element;
  readonly count: number;
  /** Bits saved for each byte, weighted by how likely such values are. Noise saves none. */
  readonly score: number;
  /** For floats, how much the values look like measurements, from 0 to 1. */
  readonly likelihood: number;
}

/** How sharply a lead in score turns into confidence. */
const SHARPNESS = 30;

/** Measurements lie within some 30 orders of magnitude of 1, and within a few of each other. */
function floatLikelihood(values: readonly number[], { type }: Element): number {
  const exponents = values.filter(isOrdinary).map(exponentOf);
  if (exponents.length === 0) return 0.5;
  const weight = (exponent: number): number => {
    if (type === "f16") return exponent < -14 ? 0.2 : exponent > 11 ? 0.5 : 1;
    return Math.abs(exponent) <= 44 ? 1 : Math.abs(exponent) <= 100 ? 0.75 : 0;
  };
  const usual = exponents.reduce((sum, exponent) => sum + weight(exponent), 0) / exponents.length;
  const spread = quantile(exponents, 0.9) - quantile(exponents, 0.1);
  const missing = values.filter((value) => !Number.isFinite(value)).length / values.length;
  return usual * (spread > 14 ? 0.8 : 1) * (1 - missing / 2);
}

export function readAs(runs: readonly Uint8Array[], element: Element): Reading {
  const numbers = runs.map((run) =>
    Array.from<number | bigint, number>(decode(run, element.name as NumberFormat), Number),
  );
  const values = numbers.flat();
  const size = values.length * element.size;
  const likelihood = element.float ? floatLikelihood(values, element) : 1;
  const saved = size > 0 ? Math.max(0, 8 - describedBits(numbers, element) / size) : 0;
  return { element, count: values.length, score: saved * likelihood, likelihood };
}

/** What is known apart from the description's length. Small factors only break ties. */
function prior({ element }: Reading, readings: readonly Reading[], divisor: number | undefined): number {
  const { float, size, order, lowest } = element;
  let factor = 1 + size / 400;
  if (float && size === 2) factor *= 0.97;
  if (!float && (size === 1 ? lowest < 0 : lowest === 0)) factor *= 0.99999;
  if (size > 1 && order === "be") factor *= 0.998;
  // A float's bits make an equally smooth integer, but few integers happen to make such likely floats.
  const twin =
    !float && size >= 4 && readings.find((other) => other.element === elementOf(size === 4 ? "f32" : "f64", order));
  if (twin && twin.likelihood > 0.9) factor *= 0.75;
  // Rows of many lengths that all divide by more than the value's size hint at a wider value.
  if (divisor !== undefined && divisor > size) factor *= 0.9;
  return factor;
}

function otherSign({ name }: Element): Element | undefined {
  return ELEMENTS.get({ i: "u", u: "i" }[name[0]] + name.slice(1));
}

/** Each format that divides all rows, with its confidence. `varied` says that the rows have many lengths. */
export function rankNumbers(
  runs: readonly Uint8Array[],
  divisor: number,
  varied: boolean,
): (Reading & { confidence: number })[] {
  const readings = [...ELEMENTS.values()]
    .filter(({ size }) => divisor % size === 0)
    .map((element) => readAs(runs, element));
  const scored = readings
    .map((reading) => ({ reading, score: reading.score * prior(reading, readings, varied ? divisor : undefined) }))
    .sort((a, b) => b.score - a.score);
  const [{ score: best, reading: leader }] = scored;
  const weighed = scored.map(({ reading, score }) => {
    const { element } = reading;
    const weight = best > 0 ? (score / best) ** SHARPNESS : 1;
    if (element !== otherSign(leader.element)) return { reading, weight };
    // The other sign differs only where values wrap, so a few bits decide. With no difference, it is no rival.
    const lead = (leader.score - reading.score) * leader.count * element.size;
    return { reading, weight: weight * (lead > 0 ? 2 ** (-lead / 4) : 0.1) };
  });
  const total = weighed.reduce((sum, { weight }) => sum + weight, 0);
  const evidence = (1 - Math.exp(-3 * best)) * (leader.count / (leader.count + 10));
  return weighed.map(({ reading, weight }) => ({ ...reading, confidence: (evidence * weight) / total }));
}
