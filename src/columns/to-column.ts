import { checkAttached, elementOfArray, tagOf } from "../core/arrays.js";
import type { Column, ColumnParts } from "../core/column-types.js";
import { BlobError, describe, mistake } from "../core/errors.js";
import type { Bytes, NumberArray } from "../core/types.js";
import { ListColumn, type Offsets } from "./column.js";
import { commonLength } from "./fields.js";
import { type FieldValues, RecordColumn } from "./record-column.js";

/**
 * Checks the parts and makes a `Column` of them, without a copy. Use it on a column that came through `postMessage`.
 *
 * @throws {BlobError} `BAD_INPUT` for a part of the wrong type, or `BAD_LENGTH` if the parts do not fit each other.
 * @throws {TypeError} If `parts` is no object.
 * @example
 * toColumn({ values: Uint8Array.of(1, 2, 3), offsets: Int32Array.of(0, 2, 3) }).at(1); // → Uint8Array [3]
 */
export function toColumn<A extends object = NumberArray>(parts: ColumnParts<A>): Column<A>;
export function toColumn(parts: ColumnParts<object>): Column<object> {
  if (typeof parts !== "object" || parts === null) throw mistake("The parts", "{ values, offsets, validity }", parts);
  const { values, offsets, validity = null } = parts;
  const fields = elementOfArray(values) ? undefined : fieldsOf(values);
  for (const part of [values, offsets, validity, ...(fields ?? []).map(([, field]) => field)])
    if (ArrayBuffer.isView(part)) checkAttached(part);
  const lengths = fields?.map(([name, { length }]) => [name, length] as const);
  const count = lengths ? commonLength(lengths, "record") : (values as NumberArray).length;
  if (elementOfArray(offsets)?.type !== "i32") throw badPart("offsets", "an Int32Array", offsets);
  if (validity !== null && elementOfArray(validity)?.type !== "u8")
    throw badPart("validity", "a Uint8Array or null", validity);
  const rows = offsets.length - 1;
  if (rows < 0) throw new BlobError("BAD_LENGTH", "offsets is empty, but has one more entry than there are rows.");
  if (offsets[0] !== 0 || offsets[rows] !== count) {
    const found = `offsets runs from ${offsets[0]} to ${offsets[rows]}`;
    throw new BlobError(
      "BAD_LENGTH",
      `${found}, but must run from 0 to the ${count} ${fields ? "records" : "values"}.`,
    );
  }
  for (let row = 0; row < rows; row++) {
    if (offsets[row + 1] < offsets[row])
      throw new BlobError("BAD_LENGTH", `row ${row} ends before it starts.`, { row });
  }
  if (validity && 8 * validity.length < rows) {
    throw new BlobError("BAD_LENGTH", `validity has ${8 * validity.length} bits, but there are ${rows} rows.`);
  }
  const index = [offsets as Offsets, validity as Bytes | null] as const;
  return fields
    ? new RecordColumn(Object.fromEntries(fields), ...index)
    : new ListColumn(values as NumberArray, ...index);
}

/** The fields of records. One that is an array in each record is a column too. */
function fieldsOf(values: unknown): [string, FieldValues][] {
  const entries = tagOf(values) === "Object" ? Object.entries(values as object) : [];
  if (entries.length === 0) throw badPart("values", "a typed array, or one array for each field", values);
  return entries.map(([name, field]) => {
    if (elementOfArray(field) || Array.isArray(field)) return [name, field];
    if (!elementOfArray(field?.values) || field.validity)
      throw badPart(`values.${name}`, "an array, or a Column with no NULL", field);
    return [name, toColumn(field) as ListColumn<NumberArray>];
  });
}

function badPart(name: string, wanted: string, part: unknown): BlobError {
  return new BlobError("BAD_INPUT", `${name} must be ${wanted}; got ${describe(part)}.`);
}
