import { Encoder } from "../calls/encoder.js";
import { readSettings } from "../calls/settings.js";
import { commonLength, type Rows, rowsOf } from "../columns/fields.js";
import { bytesOf, elementOfArray, newBytes, totalSize } from "../core/arrays.js";
import type { Element } from "../core/elements.js";
import { BlobError } from "../core/errors.js";
import { checkLimit, MAX_LIST } from "../core/limits.js";
import type { Settings } from "../core/options.js";
import type { FieldTypes, RecordLayout, RecordsInput } from "../core/record-types.js";
import type { Bytes, EncodeOptions, NumberFormat } from "../core/types.js";
import { interleave } from "../engine/interleave.js";
import { definitionOf } from "../formats/numbers.js";
import { inField, type Member, type Struct, structOf } from "./layout.js";

/**
 * Encodes records back to back, from one array for each field. Padding is written as zeros.
 * Some drivers store a plain `Uint8Array` as text. For records of a fixed size prefer `codec`, which gives Buffers.
 *
 * @throws {BlobError} `BAD_LENGTH` for fields of unequal length, `OUT_OF_RANGE` for a value or a text that does not
 * fit, `BAD_INPUT` for a value of the wrong type, `BAD_TEXT` for a text that cannot be stored, or `TOO_LARGE`.
 * @throws {TypeError} For a missing field, a layout that is not from `record`, or a wrong option.
 * @example
 * const entry = record({ id: "u8", name: cstring() }, { layout: "packed" });
 * encodeRecords({ id: [7], name: ["hi"] }, entry); // → Uint8Array [7, 104, 105, 0]
 */
export function encodeRecords<Fields extends FieldTypes>(
  columns: RecordsInput<Fields>,
  layout: RecordLayout<Fields>,
  options?: Pick<EncodeOptions, "backend" | "overflow">,
): Bytes {
  return joinRecords(columns, structOf(layout), readSettings(options, "encodeRecords"));
}

export function joinRecords(columns: unknown, { members, fixedSize, size }: Struct, settings: Settings): Bytes {
  const sources = members
    .filter(({ kind }) => kind !== "padding")
    .map((member) => ({ member, rows: rowsOf(columns, member.name) }));
  const count = commonLength(
    sources.map(({ member, rows }) => [member.name, rows.length]),
    "record",
  );

  const fixed = newBytes(count * fixedSize);
  const strands = [];
  for (const { member, rows } of sources) {
    const { element, offset, size, kind } = member;
    const bytesOfField = kind === "array" ? arrayBytes : numberBytes;
    if (element) strands.push({ offset, size, bytes: bytesOfField(member, element, rows, settings) });
  }
  interleave(fixed, fixedSize, strands, settings.backend);

  const varying: { offset: number; cells: Uint8Array[] }[] = [];
  for (const { member, rows } of sources) {
    const { cell, offset, measure } = member;
    if (!cell) continue;
    if (measure) checkLimit("The number of records", count, MAX_LIST);
    const cells: Uint8Array[] = [];
    eachRow(member, rows, (value, row) =>
      measure
        ? cells.push(cell.write(value, settings.clamp))
        : fixed.set(cell.write(value, settings.clamp), row * fixedSize + offset),
    );
    if (measure) varying.push({ offset, cells });
  }
  return size === undefined ? splice(fixed, fixedSize, count, varying) : fixed;
}

function eachRow(member: Member, rows: Rows, visit: (value: unknown, row: number) => void): void {
  for (let row = 0; row < rows.length; row++) {
    try {
      visit(rows.at(row), row);
    } catch (error) {
      throw inField(error, row, member);
    }
  }
}

function numberBytes(member: Member, element: Element, rows: Rows, settings: Settings): Uint8Array {
  if (elementOfArray(rows) === element) return bytesOf(rows as Uint8Array);
  try {
    return new Encoder(definitionOf(element.name as NumberFormat), settings).encode(rows, newBytes);
  } catch (error) {
    throw inField(error, (error as BlobError).index ?? 0, member);
  }
}

function arrayBytes(member: Member, element: Element, rows: Rows, settings: Settings): Uint8Array {
  const { size } = member;
  const encoder = new Encoder(definitionOf(element.name as NumberFormat), settings);
  const bytes = newBytes(rows.length * size);
  eachRow(member, rows, (values, row) =>
    encoder.encode(values, (found) => {
      if (found === size) return bytes.subarray(row * size, (row + 1) * size);
      throw new BlobError(
        "BAD_LENGTH",
        `Found ${found / element.size} values, but the array holds ${size / element.size}.`,
      );
    }),
  );
  return bytes;
}

/** Puts the cells that vary in length between the fixed bytes of their records. */
function splice(
  fixed: Uint8Array,
  fixedSize: number,
  count: number,
  varying: { offset: number; cells: Uint8Array[] }[],
): Bytes {
  const blob = newBytes(varying.reduce((sum, { cells }) => sum + totalSize(cells), fixed.length));
  let from = 0;
  let to = 0;
  for (let row = 0; row < count; row++) {
    for (const { offset, cells } of varying) {
      while (from < row * fixedSize + offset) blob[to++] = fixed[from++];
      blob.set(cells[row], to);
      to += cells[row].length;
    }
  }
  blob.set(fixed.subarray(from), to);
  return blob;
}
