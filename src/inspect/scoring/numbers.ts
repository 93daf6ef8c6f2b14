// Ranks the number formats by how briefly each describes the bytes, and by how likely its values are.
import { joinBytes } from "../../core/arrays.js";
import { ELEMENTS, type Element } from "../../core/elements.js";
import type { Lengths } from "../sampling/lengths.js";
import { runsOf, valuesOf } from "../sampling/runs.js";
import { describedBits } from "./description.js";
import { areFloats, floatLikelihood, WIDE_FLOATS } from "./floats.js";
import { chanceOfSigned, signedTwin, unsignedTwin } from "./signs.js";

export interface Reading {
  readonly element: Element;
  readonly values: Float64Array;
  /** Bits saved for each byte, weighted by how likely such values are. Noise saves none. */
  readonly score: number;
}

export interface Ranked extends Reading {
  /** The chance that it gives the right values, if any of the formats does. */
  readonly share: number;
}

/** How sharply a lead in score turns into a share. */
const SHARPNESS = 30;
/** Bits a byte that are granted to single bytes, so that noise is read as them. */
const NOISE_FLOOR = 0.12;
/** The least that usual exponents save for each byte, even among too few values to describe. */
const FLOAT_FLOOR = 0.5;
/** Pairs, points, quaternions, and points with a shape or a normal. */
const CHANNELS = [1, 2, 3, 4, 6];

/** Signed and unsigned count as one here. */
export const KINDS = [...ELEMENTS.values()].filter(({ float, lowest }) => float || lowest < 0);

/** `floatSize` is that of the widest floats that the bytes look like, or 0. */
export function readAs(bytes: Uint8Array, element: Element, floatSize: number): Reading {
  const { float, size } = element;
  const values = valuesOf(bytes, element);
  const wideFloat = float && size >= 4;
  // Channels would let the parts of a wider value mimic it.
  const channels = size < floatSize && !wideFloat ? [1] : size === 1 ? [1, 3, 4] : CHANNELS;
  const saved = bytes.length > 0 ? Math.max(0, 8 - describedBits(values, element, channels) / bytes.length) : 0;
  if (float) {
    const floor = wideFloat && areFloats([bytes], element) ? FLOAT_FLOOR : 0;
    return { element, values, score: Math.max(floor, saved) * floatLikelihood(values, element) };
  }
  // A float's bits make an equally smooth integer, but few integers happen to make such likely floats.
  const mimicry = floatSize > 0 && size >= 3 ? 0.7 : floatSize === 8 ? 0.95 : 1;
  return { element, values, score: Math.max(size === 1 ? NOISE_FLOOR : 0, saved) * mimicry };
}

/** An integer is read with the sign that is likelier. `sure` is the chance of that sign, if the two differ. */
function readKind(bytes: Uint8Array, kind: Element, floatSize: number): Reading & { sure?: number } {
  if (kind.float) return readAs(bytes, kind, floatSize);
  const chance = chanceOfSigned(valuesOf(bytes, kind), kind);
  const signed = chance === undefined ? kind.size > 1 : chance > 0.5;
  const reading = readAs(bytes, signed ? kind : unsignedTwin(kind), floatSize);
  return { ...reading, sure: chance === undefined ? undefined : Math.max(chance, 1 - chance) };
}

/** What is known apart from the description's length. Small factors only break ties. */
function prior({ float, size, order }: Element, lengths: Lengths, unit: number): number {
  let factor = 1 + size / 400;
  if (float) factor *= size === 2 ? 0.97 : 1.001;
  if (size > 1 && order === "be") factor *= 0.998;
  // Rows of many lengths that all differ by more than the value's size hint at a wider value.
  if (lengths.varied && lengths.step > size) factor *= 0.9;
  if (size < unit) factor *= 0.95;
  return factor;
}

/**
 * Ranks the formats of the sizes that `fits` allows, best first, on rows that are nothing but values.
 * `unit` is the size of the things that a count before them counts.
 */
export function rankNumbers(
  rows: readonly Uint8Array[],
  lengths: Lengths,
  fits: (size: number) => boolean,
  unit = 1,
): Ranked[] {
  const bytes = joinBytes(runsOf(rows));
  const floats = WIDE_FLOATS.filter((element) => fits(element.size) && areFloats([bytes], element));
  const floatSize = Math.max(0, ...floats.map(({ size }) => size));
  const readings = KINDS.filter(({ size }) => fits(size)).map((kind) => readKind(bytes, kind, floatSize));
  const scores = readings.map(({ element, score }) => score * prior(element, lengths, unit));
  const best = Math.max(...scores);
  const weights = scores.map((score) => (best > 0 ? (score / best) ** SHARPNESS : 1));
  const total = weights.reduce((sum, weight) => sum + weight, 0);

  const ranked = readings.flatMap(({ sure, ...reading }, index): Ranked[] => {
    const { element } = reading;
    const share = weights[index] / total;
    if (element.float) return [{ ...reading, share }];
    // Where the signs agree both are right, unless a value that was not sampled tells them apart.
    const twin = element.lowest < 0 ? unsignedTwin(element) : signedTwin(element);
    return [
      { ...reading, share: share * (sure ?? 1) },
      { ...reading, element: twin, share: share * (sure === undefined ? 0.8 : 1 - sure) },
    ];
  });
  return ranked.sort((a, b) => b.share - a.share);
}
