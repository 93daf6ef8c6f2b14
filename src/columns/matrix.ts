// With `length`, one typed array stands for rows of that length.
import type { Description } from "../calls/description.js";
import { checkAttached } from "../core/arrays.js";
import { BlobError } from "../core/errors.js";
import { checkLimit, checkRowCount, MAX_COLUMN_VALUES } from "../core/limits.js";
import type { NumberArray } from "../core/types.js";
import { ListColumn } from "./column.js";

/** The rows of a matrix, as views. It gives `undefined` for anything else. `field` is for the message. */
export function cutMatrix(
  rows: unknown,
  { definition, settings: { length } }: Description,
  field?: string,
): ListColumn<NumberArray> | undefined {
  if (!length || definition.element.record || !ArrayBuffer.isView(rows) || !("subarray" in rows)) return undefined;
  const values = rows as NumberArray;
  checkAttached(values);
  const count = Math.floor(values.length / length);
  if (count * length < values.length) {
    const matrix = `The matrix${field === undefined ? "" : ` of field ${field}`} has ${values.length} values`;
    const fault = `${matrix}, ${values.length - count * length} more than ${count} rows of length ${length}.`;
    throw new BlobError("BAD_LENGTH", fault, { row: count });
  }
  checkRowCount(count);
  checkLimit("The number of values in the matrix", values.length, MAX_COLUMN_VALUES);
  const offsets = new Int32Array(count + 1).map((_, row) => row * length);
  return new ListColumn(values, offsets, null);
}
