// The tables that `compare` prints.
import { cpus } from "node:os";
import { wasmStatus } from "blobcodec";
import type { Comparison } from "blobcodec/compare";
import { leadText, sizesTable, timeText, verdictText } from "./words.js";

const BAR_WIDTH = 16;
const EIGHTHS = " ▏▎▍▌▋▊▉";
const PICKS = { wasm: "wasm", js: "JS", "built-in": "the runtime's own code" };
const NOTES: Record<string, string> = {
  js: "our own fallback",
  loop: "a loop by hand",
  builtIn: "the runtime's own code",
  driver: "its fetch, then decoding",
  copy: "the same bytes, only copied",
};

const indented = (lines: readonly string[]): string => lines.map((line) => `  ${line}\n`).join("");
const withoutWasm = (): string => `wasm  cannot run here: ${wasmStatus().reason}`;

function bar(share: number): string {
  const eighths = Math.max(1, Math.round(8 * BAR_WIDTH * share));
  return `${"█".repeat(eighths >> 3)}${EIGHTHS[eighths & 7]}`.padEnd(BAR_WIDTH + 1);
}

/** Some systems do not tell. */
export const processorName = (): string => cpus()[0]?.model.trim() || "an unknown processor";

const percent = (share: number): string => `+${(100 * share).toFixed(0)}%`;

export const machineLine = ({ runtime }: Comparison): string =>
  `${runtime} on ${processorName()}. +N% is how much longer the slow turns took.`;

function timeLines({ bytes, times, spread, autoPicks }: Comparison, names = Object.keys(times)): string[] {
  const longest = Math.max(...names.map((name) => times[name]));
  // One unit serves the table, and it is milliseconds wherever those show the times well.
  const scale = longest >= 0.05 ? 1 : longest;
  return names.map((name) => {
    const time = times[name];
    const note = name === "auto" ? `picks ${PICKS[autoPicks]}` : (NOTES[name] ?? "");
    const speed = `${(bytes / time / 1e6).toFixed(2).padStart(6)} GB/s`;
    const figures = `${timeText(time, scale).padStart(10)} ${speed}  ${bar(time / longest)}`;
    return `${name.padEnd(7)} ${figures}${percent(spread[name]).padStart(5)} ${note}`.trimEnd();
  });
}

/** `copy` is left to the table that follows. */
export function loadReport(load: Comparison): string {
  const names = Object.keys(load.times).filter((name) => name !== "copy");
  const ratio = load.times.driver / load.times.auto;
  const lead = `On auto, the load is ${ratio < 1 ? ratio.toPrecision(2) : ratio.toFixed(1)}× as fast as driver.`;
  return `Loading the column from the file:\n${indented([...timeLines(load, names), lead])}`;
}

/** `fetch` is the driver's time for the same cells. `notes` follow the table. */
export function timesReport(result: Comparison, fetch: number | undefined, notes: readonly string[]): string {
  const { call, times, overall } = result;
  const lines = [...timeLines(result), ...notes];
  if (fetch !== undefined) {
    const share = (100 * times.auto) / (fetch + times.auto);
    const part = `${call === "swapBytes" ? "swapping" : "decoding"} is ${share < 1 ? "under 1" : share.toFixed(0)}%`;
    lines.push(`The driver takes ${timeText(fetch)} to fetch these cells, so on auto ${part} of the whole.`);
  }
  return indented(
    overall ? [...lines, "wasm and JS agree.", `Verdict: ${verdictText(overall)}.`] : [withoutWasm(), ...lines],
  );
}

export function sizesReport(results: readonly Comparison[]): string {
  const spreads = ["turns", ...results.map(({ spread }) => percent(Math.max(...Object.values(spread))))];
  const lines = sizesTable(results).map((cells, row) => {
    const figures = cells.slice(0, -1).map((cell) => cell.padStart(10));
    return `${figures.join("")}${spreads[row].padStart(7)}  ${cells.at(-1)}`;
  });
  return indented([...lines, machineLine(results[0]), wasmStatus().available ? leadText(results) : withoutWasm()]);
}
