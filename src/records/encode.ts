import { readSettings } from "../calls/description.js";
import { newBuffer, totalSize } from "../core/arrays.js";
import { checkLimit, MAX_LIST } from "../core/limits.js";
import type { FieldTypes, RecordLayout, RecordsInput } from "../core/record-types.js";
import type { BindableBytes, EncodeOptions } from "../core/types.js";
import { eachRow, Joiner } from "./joiner.js";
import { structOf } from "./layout.js";

/**
 * Encodes records back to back in a Buffer, from one array for each field. Padding is written as zeros.
 *
 * @throws {BlobError} `BAD_LENGTH` for fields of unequal length, `OUT_OF_RANGE` for a value or a text that does not
 * fit, `BAD_INPUT` for a value of the wrong type, `BAD_TEXT` for a text that cannot be stored, or `TOO_LARGE`.
 * @throws {TypeError} For a missing field, a layout that is not from `record`, or a wrong option.
 * @example
 * const entry = record({ id: "u8", name: cstring() }, { layout: "packed" });
 * encodeRecords({ id: [7], name: ["hi"] }, entry); // → <Buffer 07 68 69 00>
 */
export function encodeRecords<Fields extends FieldTypes>(
  columns: RecordsInput<Fields>,
  layout: RecordLayout<Fields>,
  options?: Pick<EncodeOptions, "backend" | "overflow">,
): BindableBytes {
  const struct = structOf(layout);
  const { members, fixedSize, size } = struct;
  const settings = readSettings(options, "encodeRecords");
  const joiner = new Joiner(struct, settings);
  const count = joiner.count(columns);
  const fixed = newBuffer(count * fixedSize);
  joiner.write(columns, fixed);
  if (size !== undefined) return fixed;
  checkLimit("The number of records", count, MAX_LIST);
  const varying = members.flatMap((member) => {
    const { cell, measure, offset } = member;
    if (!cell || !measure) return [];
    const cells: Uint8Array[] = [];
    eachRow(member, columns, (value) => cells.push(cell.write(value, settings.clamp)));
    return { offset, cells };
  });
  return splice(fixed, fixedSize, count, varying);
}

/** Puts the cells that vary in length between the fixed bytes of their records. */
function splice(
  fixed: Uint8Array,
  fixedSize: number,
  count: number,
  varying: { offset: number; cells: Uint8Array[] }[],
): BindableBytes {
  const blob = newBuffer(varying.reduce((sum, { cells }) => sum + totalSize(cells), fixed.length));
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
