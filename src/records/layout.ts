import { orderedFields } from "../columns/fields.js";
import { BlobError, inRow, mistake, oneOf } from "../core/errors.js";
import { checkLimit, MAX_BYTES } from "../core/limits.js";
import type { FieldTypes, RecordLayout } from "../core/record-types.js";
import { roundUp } from "../formats/header.js";
import { fieldNameText } from "../formats/read.js";
import { type Field, fieldOf } from "./fields.js";

/** A field and its place. Fields that vary count as empty, so `offset` is a place among the fixed bytes. */
export interface Member extends Field {
  readonly name: string;
  readonly offset: number;
}

export interface Struct extends Pick<RecordLayout, "name" | "fields" | "size"> {
  readonly members: readonly Member[];
  /** The bytes of a record that do not vary. */
  readonly fixedSize: number;
}

export function layOut(fields: FieldTypes, options: { layout?: string; pack?: number }): Struct {
  const { pack, layout = pack === undefined ? undefined : "c", ...others } = options ?? {};
  for (const other in others) oneOf("An option's name", other, ["layout", "pack"]);
  const packed = oneOf("layout", layout, ["c", "packed"]) === "packed";
  const cap = oneOf("pack", pack ?? (packed ? 1 : 16), packed ? [1] : [1, 2, 4, 8, 16]);

  let end = 0;
  let alignment = 1;
  const members = orderedFields(fields).map(([name, type]): Member => {
    const field = fieldOf(name, type);
    if (field.measure && !packed) throw new TypeError(`Field ${name} varies in length, which needs layout: "packed".`);
    const align = Math.min(field.align, cap);
    const offset = roundUp(end, align);
    end = offset + field.size;
    alignment = Math.max(alignment, align);
    return { ...field, name, offset };
  });
  const fixedSize = roundUp(end, alignment);
  const size = members.some(({ measure }) => measure) ? undefined : fixedSize;
  if (size === 0) throw mistake("A record's size", "at least one byte", size, RangeError);
  checkLimit("The record's size in bytes", fixedSize, MAX_BYTES);
  const listed = members.map(({ name, text }) => `${fieldNameText(name)}: ${text}`).join(", ");
  const name = `record({ ${listed} }, { layout: "${layout}"${pack === undefined ? "" : `, pack: ${pack}`} })`;
  return { name, fields, size, members, fixedSize };
}

export function structOf(layout: unknown): Struct {
  if (Array.isArray((layout as Struct | undefined)?.members)) return layout as Struct;
  throw mistake("The layout", "made by record()", layout);
}

export function inField(error: unknown, row: number, { name }: Member): unknown {
  return inRow(error, row, { label: `record ${row}, field ${name}` });
}

/** Calls `visit` with where each member of each record lies. Throws where the blob ends inside a record. */
export function walk(
  bytes: Uint8Array,
  { members, fixedSize }: Struct,
  visit: (member: Member, row: number, at: number, size: number) => void,
): void {
  for (let row = 0, start = 0; start < bytes.length; row++, start += fixedSize) {
    for (const member of members) {
      const at = start + member.offset;
      try {
        const size = member.measure ? member.measure(bytes, at) : member.size;
        if (at + size > bytes.length) throw new BlobError("BAD_LENGTH", "The blob ends inside it.", { offset: at });
        visit(member, row, at, size);
        if (member.measure) start += size;
      } catch (error) {
        throw inField(error, row, member);
      }
    }
  }
}
