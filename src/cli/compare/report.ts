// The tables that `compare` prints.
import { wasmStatus } from "blobcodec";
import type { Comparison } from "blobcodec/compare";
import { leadText, sizesTable, timeText, verdictText } from "./words.js";

const BAR_WIDTH = 20;
const EIGHTHS = " ▏▎▍▌▋▊▉";
const PICKS = { wasm: "wasm", js: "JS", "built-in": "the runtime's own code" };
const NOTES: Record<string, string> = {
  js: "our own fallback",
  loop: "a loop by hand",
  builtIn: "the runtime's own code",
  copy: "the same bytes, only copied",
};

const indented = (lines: readonly string[]): string => lines.map((line) => `  ${line}\n`).join("");
const withoutWasm = (): string => `wasm  cannot run here: ${wasmStatus().reason}`;

function bar(share: number): string {
  const eighths = Math.max(1, Math.round(8 * BAR_WIDTH * share));
  return `${"█".repeat(eighths >> 3)}${EIGHTHS[eighths & 7]}`.padEnd(BAR_WIDTH + 1);
}

/** `fetch` is the driver's time for the same cells. */
export function timesReport({ call, bytes, times, autoPicks, overall }: Comparison, fetch?: number): string {
  const longest = Math.max(...Object.values(times));
  // One unit serves the table, and it is milliseconds wherever those show the times well.
  const scale = longest >= 0.05 ? 1 : longest;
  const lines = Object.entries(times).map(([name, time]) => {
    const note = name === "auto" ? `picks ${PICKS[autoPicks]}` : (NOTES[name] ?? "");
    const speed = `${(bytes / time / 1e6).toFixed(2).padStart(6)} GB/s`;
    return `${name.padEnd(7)} ${timeText(time, scale).padStart(10)} ${speed}  ${bar(time / longest)} ${note}`.trimEnd();
  });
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
  const lines = sizesTable(results).map((cells) =>
    cells.map((cell, place) => (place === cells.length - 1 ? `  ${cell}` : cell.padStart(10))).join(""),
  );
  return indented([...lines, wasmStatus().available ? leadText(results) : withoutWasm()]);
}
