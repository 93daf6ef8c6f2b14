import { attached } from "../core/arrays.js";
import type { NumberArray } from "../core/types.js";
import { BaseColumn, ListColumn } from "./column.js";

/** One field's values in many records: numbers, an array in each record, or a JavaScript value each. */
export type FieldValues = NumberArray | ListColumn<NumberArray> | unknown[];

/** A column whose rows are runs of records, as in Arrow's List of Struct. */
export class RecordColumn extends BaseColumn<Record<string, FieldValues>> {
  protected part(start: number, end: number): Record<string, FieldValues> {
    return Object.fromEntries(Object.entries(this.values).map(([name, field]) => [name, partOf(field, start, end)]));
  }
}

function partOf(field: FieldValues, start: number, end: number): FieldValues {
  if (Array.isArray(field)) return field.slice(start, end);
  if (ArrayBuffer.isView(field)) return attached(field).subarray(start, end);
  const { values, offsets } = field;
  const first = attached(offsets)[start];
  return new ListColumn(
    attached(values).subarray(first, offsets[end]),
    offsets.subarray(start, end + 1).map((offset) => offset - first),
    null,
  );
}
