// Rows that need only a copy or a swap are encoded in one piece, and handed out as views of it.
import type { Encoder } from "../calls/encoder.js";
import { bufferView, copyInto, newBuffer } from "../core/arrays.js";
import { naturalOf } from "../core/elements.js";
import { MAX_BYTES, MAX_LIST } from "../core/limits.js";
import type { NumberArray } from "../core/types.js";
import { checkIndex, isNullRow, ListColumn } from "./column.js";

/** For an array or a `Column` whose rows are all of the format's natural type and good length; else `undefined`. */
export function encodeJoined(rows: Iterable<unknown>, encoder: Encoder): (Uint8Array | null)[] | undefined {
  if (!encoder.keepsBytes || (rows as readonly unknown[]).length > MAX_LIST) return undefined;
  const { element } = encoder.definition;
  const { Natural, size } = element;
  const counts =
    rows instanceof ListColumn ? columnCounts(rows, encoder) : Array.isArray(rows) && arrayCounts(rows, encoder);
  if (!counts) return undefined;
  const total =
    rows instanceof ListColumn ? rows.values.length : counts.reduce((sum, count) => sum + Math.max(count, 0), 0);
  if (total * size > MAX_BYTES) return undefined;

  const all = newBuffer(total * size);
  const { buffer } = all;
  const values = rows instanceof ListColumn ? rows.values : new Natural(buffer, 0, total);
  const blobs: (Uint8Array | null)[] = new Array(counts.length);
  for (let row = 0, at = 0; row < counts.length; row++) {
    const count = counts[row];
    if (rows instanceof ListColumn) at = rows.offsets[row];
    else if (count > 0) copyInto(values, (rows as NumberArray[])[row], at);
    blobs[row] = count < 0 ? null : bufferView(buffer, at * size, count * size);
    at += Math.max(count, 0);
  }
  const mover = encoder.moverOf(naturalOf(element), element);
  if (rows instanceof ListColumn || !mover.copies) mover.move(values, all, 0, total);
  return blobs;
}

/** The number of values in each row, and -1 for NULL. */
function arrayCounts(rows: readonly unknown[], { definition, settings }: Encoder): Int32Array | undefined {
  const { Natural } = definition.element;
  const counts = new Int32Array(rows.length);
  for (let row = 0; row < rows.length; row++) {
    const values = rows[row];
    if (values === null || values === undefined) counts[row] = -1;
    else {
      // An empty array may be a detached one.
      const count = values instanceof Natural ? values.length : 0;
      if (count === 0 || count !== (settings.length ?? count | 0)) return undefined;
      counts[row] = count;
    }
  }
  return counts;
}

function columnCounts(column: ListColumn<NumberArray>, { definition, settings }: Encoder): Int32Array | undefined {
  checkIndex(column);
  const { values, offsets, validity, length } = column;
  if (!(values instanceof definition.element.Natural) || values.length !== offsets[length]) return undefined;
  const counts = new Int32Array(length);
  for (let row = 0; row < length; row++) {
    const count = offsets[row + 1] - offsets[row];
    counts[row] = isNullRow(validity, row) ? -1 : count;
    if (counts[row] >= 0 && count !== (settings.length ?? count)) return undefined;
  }
  return counts;
}
