import { readSettings } from "../calls/settings.js";
import { ListColumn } from "../columns/column.js";
import type { FieldValues } from "../columns/record-column.js";
import { bytesOf, newArray, newBytes } from "../core/arrays.js";
import { naturalOf } from "../core/elements.js";
import { BlobError } from "../core/errors.js";
import { checkLimit, MAX_COLUMN_VALUES, MAX_LIST } from "../core/limits.js";
import { DEFAULTS } from "../core/options.js";
import type { DecodedRecords, FieldTypes, RecordLayout } from "../core/record-types.js";
import type { Backend, BlobInput, DecodeOptions, NumberArray } from "../core/types.js";
import { deinterleave } from "../engine/interleave.js";
import { moverFor } from "../engine/mover.js";
import { READING } from "../engine/plan.js";
import { blobBytes, rawReading } from "../input/to-bytes.js";
import { inField, type Member, type Struct, structOf, walk } from "./layout.js";

type Options = Pick<DecodeOptions, "backend" | "encoding" | "length">;
type Cells = Map<Member, unknown[]>;

/**
 * Decodes records that lie back to back, to one array for each field. `length` is the number of records expected.
 * It has no guard. It is the only call that reads records whose size varies: for others prefer `codec`, which has one.
 *
 * @throws {BlobError} `BAD_LENGTH` for a truncated record or a wrong count, `BAD_INPUT` for what is no blob, `BAD_TEXT`
 * for bad text, `OUT_OF_RANGE` for a bool other than 0 or 1, or `TOO_LARGE`.
 * @throws {TypeError | RangeError} For a layout that is not from `record`, or a wrong option.
 * @example
 * const entry = record({ id: "u8", name: cstring() }, { layout: "packed" });
 * decodeRecords(Uint8Array.of(7, 104, 105, 0), entry); // → { id: Uint8Array [7], name: ["hi"] }
 */
export function decodeRecords<Fields extends FieldTypes>(
  blob: BlobInput,
  layout: RecordLayout<Fields>,
  options?: Options,
): DecodedRecords<Fields>;
export function decodeRecords(blob: BlobInput, layout: RecordLayout, options?: Options): object {
  const struct = structOf(layout);
  const settings = readSettings(options, "decodeRecords");
  const { length, encoding } = settings;
  const raw = rawReading(blob, encoding);
  // A text is longer than the bytes that it spells, so only one of the two can have the size that `length` asks for.
  const isRaw = raw && length !== undefined && struct.size !== undefined && raw.length === length * struct.size;
  const bytes = bytesOf(isRaw ? raw : blobBytes(blob, settings));
  const { count, fields } = splitRecords(bytes, struct, settings.backend);
  if (count !== (length ?? count))
    throw new BlobError("BAD_LENGTH", `Found ${count} records, but length is ${length}.`);
  return fields;
}

export function splitRecords(bytes: Uint8Array, struct: Struct, backend: Backend) {
  const results = new Map<Member, unknown>();
  const cells: Cells = new Map(struct.members.filter(({ cell }) => cell).map((member) => [member, []]));
  const { count, fixed } =
    struct.size === undefined ? readVarying(bytes, struct, cells) : readFixed(bytes, struct, cells);
  const strands = struct.members.flatMap((member) => {
    const { element, offset, size } = member;
    if (!element) return [];
    const each = size / element.size;
    if (member.kind === "array") checkLimit("The number of values in the column", count * each, MAX_COLUMN_VALUES);
    const values = newArray(naturalOf(element), count * each, true);
    results.set(member, member.kind === "array" ? evenColumn(values, count, each) : values);
    return { offset, size, values, mover: moverFor(READING, element, naturalOf(element), { ...DEFAULTS, backend }) };
  });
  deinterleave(fixed, struct.fixedSize, strands, backend);

  const stored = struct.members.filter(({ kind }) => kind !== "padding");
  const entries = stored.map((member) => [member.name, cells.get(member) ?? results.get(member)]);
  return { count, fields: Object.fromEntries(entries) as Record<string, FieldValues> };
}

function readFixed(
  bytes: Uint8Array,
  { fixedSize, members }: Struct,
  cells: Cells,
): { count: number; fixed: Uint8Array } {
  const count = Math.floor(bytes.length / fixedSize);
  const extra = bytes.length % fixedSize;
  if (extra > 0) {
    const cut = members.find(({ offset, size }) => offset + size > extra) ?? members[members.length - 1];
    const fault = `Found ${bytes.length} bytes, ${extra} more than ${count} records of ${fixedSize}. Check the layout.`;
    throw inField(new BlobError("BAD_LENGTH", fault, { offset: bytes.length - extra }), count, cut);
  }
  for (const [member, list] of cells) {
    checkLimit("The number of records", count, MAX_LIST);
    const { cell, offset, size } = member;
    try {
      for (let at = offset; at < bytes.length; at += fixedSize) list.push(cell?.read(bytes, at, size));
    } catch (error) {
      throw inField(error, list.length, member);
    }
  }
  return { count, fixed: bytes };
}

/** Copies the numbers to records of a fixed size, which the kernels can then read. */
function readVarying(bytes: Uint8Array, struct: Struct, cells: Cells): { count: number; fixed: Uint8Array } {
  const { fixedSize } = struct;
  const fixed = newBytes(fixedSize > 0 ? bytes.length : 0);
  let count = 0;
  walk(bytes, struct, (member, row, at, size) => {
    count = row + 1;
    checkLimit("The number of records", count, MAX_LIST);
    if (member.cell) cells.get(member)?.push(member.cell.read(bytes, at, size));
    else
      for (let byte = 0, to = row * fixedSize + member.offset; byte < size; byte++) fixed[to + byte] = bytes[at + byte];
  });
  return { count, fixed: fixed.subarray(0, count * fixedSize) };
}

function evenColumn(values: NumberArray, rows: number, each: number): ListColumn<NumberArray> {
  const offsets = new Int32Array(rows + 1);
  for (let row = 1; row <= rows; row++) offsets[row] = row * each;
  return new ListColumn(values, offsets, null);
}
