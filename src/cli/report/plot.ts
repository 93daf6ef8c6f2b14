// A right guess looks like a signal, and a wrong one like noise or a few spikes.
import type { NumberArray } from "blobcodec";

const BLOCKS = "▁▂▃▄▅▆▇█";
const LINE_WIDTH = 60;

export interface Scaled {
  readonly least: number;
  readonly most: number;
  /** Each value from 0 to 1 between those two, or NaN where it is not finite. */
  readonly heights: readonly number[];
}

export function scaled(values: NumberArray): Scaled {
  const numbers = Array.from<number | bigint, number>(values, Number);
  const finite = numbers.filter(Number.isFinite);
  const least = Math.min(...finite);
  const most = Math.max(...finite);
  // Halving first keeps the widest range finite.
  const heightOf = (value: number): number =>
    most / 2 > least / 2 ? (value / 2 - least / 2) / (most / 2 - least / 2) : 0.5;
  return { least, most, heights: numbers.map((value) => (Number.isFinite(value) ? heightOf(value) : NaN)) };
}

/** Values are picked and not averaged, since an average would make noise look smooth. */
export function blockLine(values: NumberArray): string {
  const step = Math.ceil(values.length / LINE_WIDTH);
  const picked = scaled(values.filter((_, index) => index % step === 0));
  return picked.heights.map((height) => BLOCKS[Math.round(height * (BLOCKS.length - 1))] ?? "·").join("");
}
