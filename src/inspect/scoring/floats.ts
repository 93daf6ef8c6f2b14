// Whether bytes look like float32 or float64 measurements. Little else does: the exponents of other bytes are
// all over their range, and a small integer is a subnormal.
import { dataViewOf } from "../../core/arrays.js";
import { ELEMENTS, type Element } from "../../core/elements.js";
import { quantile } from "../sampling/runs.js";
import { exponentOf, isOrdinary } from "./description.js";

export const WIDE_FLOATS = [...ELEMENTS.values()].filter(({ float, size }) => float && size >= 4);

/** A blank is a zero, an infinity or the usual NaN. */
export type Look = "usual" | "blank" | "wild";

export function lookAt(view: DataView, at: number, { size, order }: Element): Look {
  const little = order === "le";
  const value = size === 4 ? view.getFloat32(at, little) : view.getFloat64(at, little);
  if (Number.isNaN(value)) {
    // A small negative integer is a NaN too, but with a payload.
    const top = view.getUint32(little ? at + size - 4 : at, little);
    return (top & 0xffff) === 0 ? "blank" : "wild";
  }
  if (!isOrdinary(value)) return "blank";
  const exponent = exponentOf(value);
  // What rounding leaves of a zero is tiny, so the range reaches further down than up.
  return exponent >= (size === 4 ? -64 : -120) && exponent <= (size === 4 ? 44 : 80) ? "usual" : "wild";
}

export function countLooks(runs: readonly Uint8Array[], element: Element): Record<Look, number> {
  const counts = { usual: 0, blank: 0, wild: 0 };
  for (const run of runs) {
    const view = dataViewOf(run);
    for (let at = 0; at + element.size <= run.length; at += element.size) counts[lookAt(view, at, element)]++;
  }
  return counts;
}

/** Whether nearly all values are usual, and there are too many of them for chance. */
export function areFloats(runs: readonly Uint8Array[], element: Element): boolean {
  const { usual, wild } = countLooks(runs, element);
  return usual >= (element.size === 4 ? 6 : 2) && wild <= usual / 100;
}

/** From 0 to 1. Measurements lie within some 30 orders of magnitude of 1, and within a few of each other. */
export function floatLikelihood(values: Float64Array, { type, size }: Element): number {
  const exponents = values.filter(isOrdinary).map(exponentOf);
  if (exponents.length === 0) return values.every(Number.isFinite) ? 1 : 0.5;
  const weight = (exponent: number): number => {
    if (type === "f16") return exponent < -14 ? 0.2 : exponent > 11 ? 0.5 : 1;
    return Math.abs(exponent) <= 44 ? 1 : Math.abs(exponent) <= 100 ? 0.75 : 0;
  };
  const usual = exponents.reduce((sum, exponent) => sum + weight(exponent), 0) / exponents.length;
  const spread = quantile(exponents, 0.9) - quantile(exponents, 0.1);
  const missing = values.filter((value) => !Number.isFinite(value)).length / values.length;
  // Any 16-bit integers about one level make 16-bit floats like these, and such integers are far more common.
  const level = size === 2 && spread <= 2 && (values.every((value) => value > 0) || values.every((value) => value < 0));
  if (level) return 0.85 * usual;
  return usual * (spread > (type === "f64" ? 28 : type === "f32" ? 20 : 14) ? 0.8 : 1) * (1 - missing / 2);
}
