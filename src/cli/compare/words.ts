// How a comparison is put into words. The page of `npm run bench:browser` uses these too.
import type { Comparison } from "blobcodec/compare";

/** Three digits of a time, in the unit that suits `scale`. */
export function timeText(milliseconds: number, scale = milliseconds): string {
  const [unit, factor] = scale >= 1 ? ["ms", 1] : scale >= 0.001 ? ["µs", 1e3] : ["ns", 1e6];
  const amount = milliseconds * factor;
  return `${amount >= 100 ? amount.toFixed(0) : amount.toPrecision(3)} ${unit}`;
}

export function sizeText(bytes: number): string {
  if (bytes < 1024) return `${bytes} B`;
  const [unit, factor] = bytes >= 1e6 ? ["MiB", 2 ** 20] : ["KiB", 1024];
  return `${Number((bytes / factor).toPrecision(3))} ${unit}`;
}

export function verdictText({ against, faster, ratio }: NonNullable<Comparison["overall"]>): string {
  if (faster === null) return `too close to call between wasm and ${against}`;
  if (faster === "wasm") return `wasm is ${ratio.toFixed(1)}× as fast as ${against}`;
  return `${against} is ${(1 / ratio).toFixed(1)}× as fast as wasm`;
}

/** A line of names, and a line for each size. The last column has the verdicts. */
export function sizesTable(results: readonly Comparison[]): string[][] {
  const names = [...new Set(results.flatMap(({ times }) => Object.keys(times)))];
  const rows = results.map(({ bytes, times, overall }) => [
    sizeText(bytes),
    ...names.map((name) => (name in times ? timeText(times[name]) : "")),
    overall ? verdictText(overall) : "",
  ]);
  return [["size", ...names, "verdict"], ...rows];
}

/** The sizes at which wasm clearly beats every other way. `results` are of growing sizes. */
export function leadText(results: readonly Comparison[]): string {
  const leading = results.filter(({ overall }) => overall?.faster === "wasm");
  if (leading.length === 0) return "Wasm has a clear lead at none of these sizes.";
  const sizes = leading.map(({ bytes }) => sizeText(bytes));
  const first = results.indexOf(leading[0]);
  if (first + leading.length === results.length) return `Wasm leads from ${sizes[0]} up.`;
  const isUnbroken = leading.length > 1 && results[first + leading.length - 1] === leading.at(-1);
  return isUnbroken ? `Wasm leads from ${sizes[0]} to ${sizes.at(-1)}.` : `Wasm leads at ${sizes.join(", ")}.`;
}
