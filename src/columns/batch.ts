// A batch of rows and a row array of parsed lists are both arrays of arrays. Their shapes tell most of them apart.
import { tagOf } from "../core/arrays.js";
import { storedBytes } from "../input/to-bytes.js";
import type { TableField } from "./table.js";

/** A row with more unused lists than this, all of one length, is as likely a batch. */
const MOST_SPARE_LISTS = 8;
/** Only the text of a whole list has these. */
const LIST_MARKS = /[\s,;[{(\\]/;

/** Each of `items` must have all the fields, as a row would. */
export function isBatch(items: readonly object[], fields: readonly TableField[]): boolean {
  if (fields.some((field, place) => place < items.length && !mayBeCell(items[place], field))) return true;
  const spare = items.length - fields.length;
  if (spare <= 0) return false;
  if (!items.every((item) => Array.isArray(item))) return !items.every((item) => storedBytes(item));
  if (!items.every(isOfOneKind)) return true;
  const width = items[0].length;
  const areEven = items.every(({ length }) => length === width);
  return areEven && (width === fields.length || spare > MOST_SPARE_LISTS);
}

/** Whether a value is one number of the field's cell, and so no whole cell. pg gives those of an `int8[]` as strings. */
export function isLoneValue(value: unknown, field: TableField): boolean {
  if (typeof value === "string")
    return takesLists(field) && !field.decoder?.settings.encoding && !LIST_MARKS.test(value);
  return field.decoder !== undefined && (typeof value === "number" || typeof value === "bigint");
}

const takesLists = ({ decoder }: TableField): boolean => decoder?.definition.kind === "list";

/** It looks at the shape alone, so a cell with a bad value in it is still a cell. */
function mayBeCell(cell: object, field: TableField): boolean {
  if (!field.decoder) return true;
  if (!Array.isArray(cell)) return "0" in cell || storedBytes(cell) !== undefined;
  const items = cell.filter((item) => item !== null);
  return items.every((item) => isLoneValue(item, field)) || (takesLists(field) && items.every(isList));
}

/** A typed array is a list too, unless it is a blob. */
function isList(item: unknown): boolean {
  return Array.isArray(item) || (ArrayBuffer.isView(item) && tagOf(item) !== "Uint8Array");
}

function isOfOneKind(list: readonly unknown[]): boolean {
  return new Set(list.filter((item) => item !== null).map((item) => typeof item)).size <= 1;
}
