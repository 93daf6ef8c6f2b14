// A browser's clock moves in steps of up to a millisecond or more. In some edge runtimes it stands still while code runs.
export const now = (): number => (globalThis.performance ?? Date).now();

/** Reading a clock this often takes longer than the coarsest step that is of use. */
const MOST_READINGS = 5_000_000;
const COARSEST_STEP = 20;

/** Waits for the clock to move, and returns how far it did. */
export function nextTick(): number {
  const start = now();
  for (let left = MOST_READINGS; left > 0; left--) {
    const moved = now() - start;
    if (moved > 0) return moved;
  }
  throw new Error("Nothing can be timed here: the clock stands still while code runs.");
}

/** In milliseconds. One reading may have been interrupted, so it is the least of a few. */
export function clockStep(): number {
  const step = Math.min(nextTick(), nextTick(), nextTick());
  if (step > COARSEST_STEP) throw new Error(`Nothing can be timed here: the clock moves in steps of ${step} ms.`);
  return step;
}
