// Signed or unsigned. Read as unsigned, signed values crowd the two ends of the range, and leave its middle empty:
//
//   0 ........ middle ........ end
//   ###..                    ..###    signed: they run on through zero
//   ######### ####..                  unsigned: they run on through the middle
import { ELEMENTS, type Element } from "../../core/elements.js";

export const signedTwin = ({ name }: Element): Element => ELEMENTS.get(`i${name.slice(1)}`) as Element;
export const unsignedTwin = ({ name }: Element): Element => ELEMENTS.get(`u${name.slice(1)}`) as Element;

/** The chance that integers are signed, given their signed reading. It is `undefined` where both readings agree. */
export function chanceOfSigned(values: Float64Array, { end, size }: Element): number | undefined {
  const near = end / 8;
  let negative = 0;
  let belowZero = 0;
  let aboveZero = 0;
  let highest = 0;
  let lowest = 0;
  for (const value of values) {
    if (value < 0) negative++;
    // All zeros and all ones say nothing, since both kinds use them for "none" and "full".
    if (value < -1 && value >= -near) belowZero++;
    else if (value > 0 && value <= near) aboveZero++;
    else if (value >= end - near) highest++;
    else if (value < near - end) lowest++;
  }
  if (negative === 0) return undefined;
  const throughZero = Math.min(belowZero, aboveZero);
  const throughMiddle = Math.min(highest, lowest);
  if (throughZero + throughMiddle === 0) {
    // Wide counters seldom come near the top of their range, but pixels do.
    const small = values.every((value) => value >= -near);
    return !small ? 0.4 : size === 1 ? 0.3 : size === 2 ? 0.6 : 0.75;
  }
  // A loud square wave leaps over both places, in either reading.
  if (size > 1 && throughZero === 0 && !values.some((value) => Math.abs(value) > end - near / 4)) return 0.5;
  // A loud signal runs through both places, and lingers at its peaks. In the wrong reading it leaps across the range.
  const isLoud = size > 1 && throughZero > 0 && throughMiddle > 0;
  const asUnsigned = (value: number): number => (value < 0 ? value + 2 * end : value);
  const lead = isLoud ? roughness(values.map(asUnsigned)) / roughness(values) : (throughZero + 1) / (throughMiddle + 1);
  // Bytes are more often unsigned, and those of an image can crowd both ends.
  const odds = lead ** 2 / (size === 1 ? 3 : 1);
  return odds / (1 + odds);
}

const MOST_CHANNELS = 6;

/** The sum of the squared steps between neighbours, in the number of channels that makes it least. */
function roughness(values: Float64Array): number {
  const sums = Array.from({ length: MOST_CHANNELS }, (_, gap) =>
    values.reduce((sum, value, at) => (at < MOST_CHANNELS ? sum : sum + (value - values[at - gap - 1]) ** 2), 1),
  );
  return Math.min(...sums);
}
