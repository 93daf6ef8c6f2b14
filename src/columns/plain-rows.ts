// An array of byte arrays in a number format is the common column, and two tight loops take half the time of
// the general builder. On anything unusual, faults included, they give `undefined` and leave it to the builder.

import type { Decoder } from "../calls/decoder.js";
import { bytesOf, firstPart, mayOverlap, newArray } from "../core/arrays.js";
import type { NumberArray } from "../core/types.js";
import { run } from "../engine/run.js";
import { LARGEST_BATCH } from "./builder.js";
import type { Column } from "./column.js";
import { columnFrom, mostValues } from "./row-index.js";

export function decodePlainRows(rows: readonly unknown[], decoder: Decoder): Column | undefined {
  const { into, to, settings } = decoder;
  if (!decoder.definition.bare || settings.stride) return undefined;
  const ends = new Int32Array(rows.length + 1);
  const total = measure(rows, ends, decoder.definition.element.size, settings.length, into);
  if (total <= 0 || total > mostValues(to) || (into && into.length < total)) return undefined;

  const values = into ? firstPart(into, total) : newArray(to, total);
  const blobs = rows as readonly Uint8Array[];
  const plan = decoder.plan(decoder.definition.element);
  const size = plan.stride;
  if (plan.isCopy && settings.backend !== "wasm") {
    join(blobs, ends, 0, blobs.length, size, bytesOf(values));
    return columnFrom(values, ends);
  }

  const batch = new Uint8Array(Math.min(total * size, LARGEST_BATCH));
  for (let first = 0, next = 0; first < blobs.length; first = next) {
    const start = unmarked(ends[first]);
    do next++;
    while (next < blobs.length && (unmarked(ends[next + 1]) - start) * size <= batch.length);
    const count = unmarked(ends[next]) - start;
    if (count === 0) continue;
    const alone = next === first + 1;
    if (!alone) join(blobs, ends, first, next, size, batch);
    const bytes = alone ? blobs[first] : firstPart(batch, count * size);
    if (run(plan, settings.backend, bytes, values, start, count) < count) return undefined;
  }
  return columnFrom(values, ends);
}

const unmarked = (end: number): number => (end < 0 ? ~end : end);

/** Fills `ends`, with the complement for a NULL row. Returns the number of values, or -1 for an unusual row. */
function measure(
  rows: readonly unknown[],
  ends: Int32Array,
  size: number,
  length?: number,
  into?: NumberArray,
): number {
  let total = 0;
  for (let row = 0; row < rows.length; row++) {
    const blob = rows[row];
    if (blob === null || blob === undefined) {
      ends[row + 1] = ~total;
      continue;
    }
    // An empty array may be a detached one.
    const count = blob instanceof Uint8Array ? blob.length / size : 0;
    if (count === 0 || !Number.isInteger(count) || count !== (length ?? count)) return -1;
    if (into && mayOverlap(blob as Uint8Array, into)) return -1;
    total += count;
    ends[row + 1] = total;
  }
  return total;
}

/** Copies the rows from `first` up to `next` side by side into `target`. */
function join(
  blobs: readonly Uint8Array[],
  ends: Int32Array,
  first: number,
  next: number,
  size: number,
  target: Uint8Array,
): void {
  const start = unmarked(ends[first]);
  for (let row = first; row < next; row++) {
    if (ends[row + 1] >= 0) target.set(blobs[row], (unmarked(ends[row]) - start) * size);
  }
}
