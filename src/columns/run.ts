// Most rows of an array need only their values copied side by side, to their place or to a batch. This loop does that
// with none of the builder's bookkeeping, and leaves every other row to the builder.
import type { Decoder } from "../calls/decoder.js";
import { copyInto } from "../core/arrays.js";
import { bufferBytes } from "../core/binary.js";
import type { Layout } from "../formats/definition.js";

export interface Run {
  readonly cells: readonly unknown[];
  /** The first row, and the number of values before it. */
  readonly first: number;
  readonly values: number;
  /** Takes the number of values up to the end of each row. */
  readonly offsets: Int32Array;
  /** Takes the values, from `at` up to `end`. */
  readonly target: Uint8Array;
  readonly at: number;
  readonly end: number;
  /** Where the values start in each cell, which an error in the batch needs. */
  readonly start: number | undefined;
}

/** Returns the row that it stopped at. */
export function copyRun(decoder: Decoder, run: Run): number {
  const { cells, offsets, target, end, start } = run;
  const stride = decoder.mover.plan.stride | 0;
  let { first: row, values, at } = run;
  for (; row < cells.length; row++) {
    const cell = cells[row];
    let bytes = cell instanceof Uint8Array ? cell : bufferBytes(cell);
    let count = bytes && start === decoder.header ? decoder.plainCount(bytes, 0, bytes.length) : 0;
    if (count > 0) bytes = decoder.plainValues(bytes as Uint8Array);
    else {
      const layout = locateLike(decoder, cell, start);
      if (!layout) break;
      ({ bytes, count } = layout);
    }
    if (at + count * stride > end) break;
    copyInto(target, bytes as Uint8Array, at);
    at += count * stride;
    values += count;
    offsets[row + 1] = values;
  }
  return row;
}

/** A row that the run stops at is located again, so text is taken only where a row seldom fails to fit. */
function locateLike(decoder: Decoder, cell: unknown, start: number | undefined): Layout | undefined {
  const isText = typeof cell === "string" || !decoder.readsInPlace;
  if (cell === null || cell === undefined || (isText && !decoder.mover.copies)) return undefined;
  try {
    const layout = decoder.locate(cell);
    return layout.element === decoder.definition.element && layout.start === start && !layout.missing
      ? layout
      : undefined;
  } catch {
    // The builder meets the fault again, after any in the batch.
    return undefined;
  }
}
