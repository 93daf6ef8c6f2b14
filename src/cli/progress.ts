// A progress bar on standard error, drawn only on a terminal and only once the work has proved long.
import type { Output } from "./files/output.js";

const FIRST_DELAY = 400;
const INTERVAL = 100;
const WIDTH = 24;
const ERASE_LINE = "\r\x1b[K";

let isDrawn = false;

/** Gives the function to tell how much is done. Without a total, it shows only a count. */
export function progressBar(
  unit: "rows" | "bytes",
  total: () => number | undefined,
  output?: Output,
): (done: number) => void {
  // Values that scroll past in the same terminal are progress enough.
  if (!process.stderr.isTTY || output?.isTerminal) return () => {};
  let next = performance.now() + FIRST_DELAY;
  let known: { total: number | undefined } | undefined;
  return (done) => {
    if (performance.now() < next) return;
    known ??= { total: total() };
    next = performance.now() + INTERVAL;
    const share = known.total ? Math.min(done / known.total, 1) : undefined;
    const bar =
      share === undefined ? "" : `${"█".repeat(share * WIDTH).padEnd(WIDTH, "░")} ${Math.floor(100 * share)}% `;
    const amount =
      unit === "rows" ? `${done.toLocaleString("en")} rows` : `${Math.round(done / 1e6).toLocaleString("en")} MB`;
    process.stderr.write(`${ERASE_LINE}${bar}${amount}`);
    isDrawn = true;
  };
}

export function clearProgress(): void {
  if (isDrawn) process.stderr.write(ERASE_LINE);
  isDrawn = false;
}
