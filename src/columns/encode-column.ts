import { describeCall, descriptionOf } from "../calls/description.js";
import { Encoder, encoderFor, roomFor } from "../calls/encoder.js";
import { copyInto, mayOverlap, newBuffer, roomIn } from "../core/arrays.js";
import { inRow } from "../core/errors.js";
import type { FieldTypes, RecordFormat, RecordOptions, RecordsInput } from "../core/record-types.js";
import type { AnyEncodeOptions, Bytes, Encoded, EncodeOptions, Format, Known, Values } from "../core/types.js";
import { asciiText } from "../engine/write-text.js";
import { checkRows } from "../input/rows.js";
import type { Room } from "../input/to-bytes.js";
import { spell } from "../input/to-text.js";
import { encodeJoined } from "./encode-joined.js";

/** One blob of records for each row, and `null` for each NULL. */
export function encodeColumn<Fields extends FieldTypes>(
  rows: Iterable<NoInfer<RecordsInput<Fields>> | null | undefined>,
  format: RecordFormat<Fields>,
  options?: RecordOptions,
): (Bytes | null)[];
/** One blob for each row of a `Column` or any iterable, and `null` for each NULL. In `into` they lie back to back. */
export function encodeColumn(rows: Iterable<Values | null | undefined>, format: Format): (Bytes | null)[];
/** One blob or `null` for each row, as the options say. */
export function encodeColumn<O extends EncodeOptions | undefined>(
  rows: Iterable<Values | null | undefined>,
  format: Format,
  options: Known<O, AnyEncodeOptions>,
): (Encoded<O> | null)[];
/** One cell or `null` for each row, as the codec's own `encodeColumn` gives them. */
export function encodeColumn<Row, Cells>(
  rows: Iterable<NoInfer<Row>>,
  codec: { readonly encodeColumn: (rows: Iterable<Row>) => Cells },
  options?: Omit<EncodeOptions, "into">,
): Cells;
export function encodeColumn(rows: Iterable<unknown>, format: unknown, options?: EncodeOptions): unknown[] {
  const into = options?.into;
  if (descriptionOf(format)) {
    const { definition, settings } = describeCall(format, options, "Encoding");
    if (into !== undefined) throw new TypeError("A codec makes its own cells, so encodeColumn takes no into with one.");
    checkRows(rows, Symbol.iterator);
    return encodeCells(rows, new Encoder(definition, settings));
  }
  const encoder = encoderFor(format, options, into);
  checkRows(rows, Symbol.iterator);
  // Writing straight to `into` is safe only where no row that is yet to come can lie in it.
  const known = Array.isArray(rows) ? rows : "validity" in rows && "values" in rows ? [rows.values] : undefined;
  const direct = into && known?.every((row) => !ArrayBuffer.isView(row) || !mayOverlap(row, into));
  const blobs = encodeEach(rows, encoder, (used) => roomFor(direct ? into : undefined, used));
  return into && !direct ? moveInto(into, blobs) : blobs;
}

/** The cells of a codec: Buffers, or text. */
export function encodeCells(rows: Iterable<unknown>, encoder: Encoder): (Uint8Array | string | null)[] {
  const blobs = encodeJoined(rows, encoder) ?? encodeEach(rows, encoder, () => newBuffer);
  return blobs.map((blob) => blob && cellOf(blob, encoder));
}

/** What a codec stores for a blob. */
export function cellOf(
  blob: Uint8Array,
  { definition, settings: { encoding, backend } }: Encoder,
): Uint8Array | string {
  if (encoding) return spell(blob, encoding, backend);
  return definition.kind === "list" ? asciiText(blob) : blob;
}

/** `roomAfter` is told how many bytes the earlier rows took. */
function encodeEach(
  rows: Iterable<unknown>,
  encoder: Encoder,
  roomAfter: (used: number) => Room,
): (Uint8Array | null)[] {
  const blobs: (Uint8Array | null)[] = [];
  let used = 0;
  for (const row of rows) {
    try {
      const blob = row === null || row === undefined ? null : encoder.encode(row, roomAfter(used));
      blobs.push(blob);
      used += blob?.length ?? 0;
    } catch (error) {
      throw inRow(error, blobs.length);
    }
  }
  return blobs;
}

function moveInto(into: Uint8Array, blobs: (Uint8Array | null)[]): (Uint8Array | null)[] {
  roomIn(
    into,
    blobs.reduce((sum, blob) => sum + (blob?.length ?? 0), 0),
  );
  let end = 0;
  return blobs.map((blob) => {
    if (!blob) return null;
    copyInto(into, blob, end);
    end += blob.length;
    return into.subarray(end - blob.length, end);
  });
}
