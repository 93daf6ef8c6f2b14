// What a run gives, and the figures drawn from it.
import { BACKENDS, LIMITS, type Mode, sizeLabel } from "./job.js";
import type { Timings } from "./measure.js";

export interface Case {
  job: string;
  size: number;
  mode: Mode;
  /** Whether the process had used many formats before. */
  mixed?: boolean;
  realShape?: boolean;
}

export interface Row extends Case {
  timings: Timings;
}

/** The step of `Results.startup` that the import is judged against. */
export const OWN_STARTUP = "the runtime's own start-up";

export interface Results {
  runtime: string;
  processor: string;
  rows: Row[];
  /** Milliseconds in a new process. */
  startup: Record<string, number>;
}

export interface Ratio {
  median: number;
  low: number;
  high: number;
}

export const titleOf = ({ job, size, mode, mixed }: Case): string =>
  `${job}, ${sizeLabel(size)}, ${mode}${mixed ? ", mixed" : ""}`;

function quantile(values: number[], share: number): number {
  const sorted = [...values].sort((a, b) => a - b);
  const place = share * (sorted.length - 1);
  return (sorted[Math.floor(place)] + sorted[Math.ceil(place)]) / 2;
}

export const median = (values: number[]): number => quantile(values, 0.5);

/** How many times as fast `ours` was as `theirs` in the same round: the median and the quartiles. */
export function ratioOf({ timings }: Row, ours: string, theirs: string): Ratio | undefined {
  const other = timings[theirs];
  const ratios = other && timings[ours]?.map((time, round) => other[round % other.length] / time);
  return ratios ? { median: median(ratios), low: quantile(ratios, 0.25), high: quantile(ratios, 0.75) } : undefined;
}

export function gigabytesPerSecond({ size, timings }: Row, name: string): number | undefined {
  const times = timings[name];
  return times ? size / median(times) : undefined;
}

const isOurs = (name: string): boolean => (BACKENDS as readonly string[]).includes(name);

export const peersOf = (row: Row): string[] =>
  Object.keys(row.timings).filter((name) => !isOurs(name) && !LIMITS.includes(name));

export function fastest(row: Row, names: string[]): string | undefined {
  const speed = (name: string): number => gigabytesPerSecond(row, name) ?? 0;
  return names.filter(speed).sort((a, b) => speed(b) - speed(a))[0];
}

export const figure = (value: number): string => value.toFixed(value >= 100 ? 0 : value >= 10 ? 1 : 2);

export const spelled = (ratio: Ratio | undefined): string =>
  ratio ? `${figure(ratio.median)}× (${figure(ratio.low)}–${figure(ratio.high)})` : "absent";
