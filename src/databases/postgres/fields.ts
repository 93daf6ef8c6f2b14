// Binary COPY, all big-endian. It holds no names and no types, so the caller lists the fields.
//
//   "PGCOPY\n" ff "\r\n" 00 | uint32 flags | int32 size of an extension, and that many bytes
//   a row: int16 number of fields | { int32 size, or -1 for NULL; the bytes } a field
//   int16 -1
import { orderedFields } from "../../columns/fields.js";
import type { Format } from "../../core/types.js";
import type { FormatDefinition } from "../../formats/definition.js";
import { definitionOf } from "../../formats/numbers.js";

export const SIGNATURE = [0x50, 0x47, 0x43, 0x4f, 0x50, 0x59, 0x0a, 0xff, 0x0d, 0x0a, 0x00];
export const HEADER_BYTES = SIGNATURE.length + 8;

/** The fields of a COPY stream in their order: a format, `"text"`, or `null` for one that is not wanted. */
export type CopyFields = Readonly<Record<string, Format | "text" | null>>;

export function readFields(
  fields: CopyFields,
  scaled: boolean,
): { name: string; definition: FormatDefinition | "text" | null }[] {
  const list = orderedFields(fields).map(([name, field]) => ({
    name,
    definition: field === null || field === "text" ? field : definitionOf(field),
  }));
  if (scaled && list.filter(({ definition }) => definition !== null && definition !== "text").length > 1) {
    throw new TypeError(
      "scale and bias would change every numeric field, ids included. Use them with one such field only.",
    );
  }
  return list;
}

export function fieldLabel(row: number, name: string): string {
  return `row ${row}, field ${name}`;
}
