import type { NumberArray } from "blobcodec";

const SMALLEST_NORMAL = 2 ** -126;
/** This text reads as one float32 directly, and as its neighbour by way of a float64. */
const AMBIGUOUS = 7.038531e-26;

/** The shortest text that reads back as the same value of the array's type. */
export function numberText(values: NumberArray): (index: number) => string {
  if (values instanceof Float32Array) return (index) => singleText(values[index]);
  return values instanceof Float64Array ? (index) => doubleText(values[index]) : (index) => `${values[index]}`;
}

function doubleText(value: number): string {
  return Object.is(value, -0) ? "-0" : `${value}`;
}

function singleText(value: number): string {
  if (!Number.isFinite(value) || (Number.isInteger(value) && Math.abs(value) <= 2 ** 24)) return doubleText(value);
  // Floats lie twice as close below a power of two, so the texts that read as one centre a little above it.
  const centre = Number.isInteger(Math.log2(Math.abs(value))) ? value * (1 + 2 ** -26) : value;
  // Six digits always survive a normal float32, so any shorter text is these six without their last zeros.
  for (let digits = Math.abs(value) < SMALLEST_NORMAL ? 1 : 6; ; digits++) {
    let rounded = Number(value.toPrecision(digits));
    if (centre !== value && Math.fround(rounded) !== value) rounded = Number(centre.toPrecision(digits));
    if (Math.fround(rounded) === value && Math.abs(rounded) !== AMBIGUOUS) return `${rounded}`;
  }
}
