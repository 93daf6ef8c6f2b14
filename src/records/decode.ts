import { readSettings } from "../calls/description.js";
import { remembering } from "../calls/remember.js";
import { bytesOf, newBytes } from "../core/arrays.js";
import { BlobError } from "../core/errors.js";
import { checkLimit, MAX_LIST } from "../core/limits.js";
import type { DecodedRecords, FieldTypes, RecordLayout } from "../core/record-types.js";
import type { Backend, BlobInput, DecodeOptions } from "../core/types.js";
import type { HeadlessFormat, Layout } from "../formats/definition.js";
import { readCell } from "../recognition/explain.js";
import { guard } from "../recognition/guard.js";
import { inField, type Struct, structOf, walk } from "./layout.js";
import { recordFormat } from "./record.js";
import { refusalOf, Splitter } from "./splitter.js";

type Options = Pick<DecodeOptions, "backend" | "encoding" | "length" | "guard">;

/**
 * Decodes records that lie back to back, to one array for each field. `length` is the number of records expected.
 * It is the only call that reads records whose size varies.
 *
 * @throws {BlobError} `BAD_LENGTH` for a truncated record or a wrong count, `BAD_INPUT` for what is no blob, `BAD_TEXT`
 * for bad text, `OUT_OF_RANGE` for a bool other than 0 or 1 or a value that a field's codec cannot convert, or `TOO_LARGE`.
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
  return (readCell(blob, requestFor(layout, options, undefined)) as SplitLayout).fields;
}

interface SplitLayout extends Layout {
  readonly fields: object;
}

/** Records that vary can be counted only by reading them, so here the format's `read` splits them too. */
const requestFor = /* @__PURE__ */ remembering((layout: unknown, options) => {
  const struct = structOf(layout);
  const settings = readSettings(options, "decodeRecords");
  const { backend, length } = settings;
  const { name, type, element, write } = recordFormat(struct);
  const read = (bytes: Uint8Array): SplitLayout => ({
    element,
    bytes,
    ...splitRecords(bytesOf(bytes), struct, backend),
  });
  const definition: HeadlessFormat = { kind: "headless", name, type, element, read, write };
  const context = { backend, length, guard: settings.guard ? guard : undefined, fixedFormat: true };
  return { definition, to: element, text: settings, context };
});

function splitRecords(bytes: Uint8Array, struct: Struct, backend: Backend): { count: number; fields: object } {
  if (struct.size === undefined) return splitVarying(bytes, struct, backend);
  const { fixedSize, members } = struct;
  const count = Math.floor(bytes.length / fixedSize);
  const extra = bytes.length % fixedSize;
  if (extra > 0) {
    const cut = members.find(({ offset, size }) => offset + size > extra) ?? members[members.length - 1];
    const fault = `Found ${bytes.length} bytes, ${extra} more than ${count} records of ${fixedSize}. Check the layout.`;
    throw inField(new BlobError("BAD_LENGTH", fault, { offset: bytes.length - extra }), count, cut);
  }
  const splitter = new Splitter(struct, backend, count);
  const done = splitter.add(bytes);
  if (done < count) throw refusalOf(bytes.subarray(done * fixedSize), struct, done, done * fixedSize);
  return { count, fields: splitter.finish() };
}

/** Copies the numbers to records of a fixed size, which the kernels can then read. */
function splitVarying(bytes: Uint8Array, struct: Struct, backend: Backend): { count: number; fields: object } {
  const { fixedSize } = struct;
  const splitter = new Splitter(struct, backend, 0);
  const fixed = newBytes(fixedSize > 0 ? bytes.length : 0);
  let count = 0;
  walk(bytes, struct, (member, row, at, size) => {
    count = row + 1;
    checkLimit("The number of records", count, MAX_LIST);
    if (member.cell) splitter.cells.get(member)?.push(member.cell.read(bytes, at, size));
    else
      for (let byte = 0, to = row * fixedSize + member.offset; byte < size; byte++) fixed[to + byte] = bytes[at + byte];
  });
  const done = splitter.addNumbers(fixed.subarray(0, count * fixedSize), count);
  if (done < count) throw refusalOf(fixed.subarray(done * fixedSize), struct, done, undefined);
  return { count, fields: splitter.finish() };
}
