import { encodeCell } from "../calls/cell.js";
import { descriptionOf } from "../calls/description.js";
import { type Encoder, encoderFor, roomFor } from "../calls/encoder.js";
import type { AnyEncodeOptions } from "../core/all-options.js";
import { copyInto, mayOverlap, roomIn } from "../core/arrays.js";
import { inRow } from "../core/errors.js";
import { checkRowCount } from "../core/limits.js";
import type { FieldTypes, RecordFormat, RecordOptions, RecordsInput } from "../core/record-types.js";
import type { BindableBytes, Encoded, EncodeOptions, Format, Known, Values } from "../core/types.js";
import { checkRows } from "../input/rows.js";
import { BaseColumn } from "./column.js";
import { cutMatrix } from "./matrix.js";

type Matrix = Extract<Values, ArrayBufferView>;

/**
 * Encodes one Buffer for each row, and `null` for each NULL. With a format of records, a row has one array for each
 * field.
 *
 * @throws {BlobError} With the `row`: `BAD_LENGTH` for fields of unequal length, `OUT_OF_RANGE` for a value or a text
 * that does not fit, `BAD_INPUT` for a value of the wrong type, `BAD_TEXT` for a text that cannot be stored, or
 * `TOO_LARGE`.
 * @throws {TypeError | RangeError} For a missing field, a wrong option, or a format that cannot be encoded.
 * @example
 * const point = record({ x: "u8", y: "u8" }, { layout: "packed" });
 * encodeColumn([{ x: [1], y: [2] }, null], point); // → [<Buffer 01 02>, null]
 */
export function encodeColumn<Fields extends FieldTypes>(
  rows: Iterable<NoInfer<RecordsInput<Fields>> | null | undefined>,
  format: RecordFormat<Fields>,
  options?: RecordOptions,
): (BindableBytes | null)[];
/**
 * Encodes one Buffer for each row of a `Column` or any iterable, and `null` for each NULL.
 *
 * @throws {BlobError} With the `row`: `OUT_OF_RANGE` for a value that the format cannot hold, `BAD_INPUT` for what is
 * no number, `BAD_LENGTH` for a wrong count, or `TOO_LARGE`.
 * @throws {TypeError} For a format that is wrong or cannot be encoded.
 * @example
 * encodeColumn([[1, 2], null], "u8"); // → [<Buffer 01 02>, null]
 */
export function encodeColumn(rows: Iterable<Values | null | undefined>, format: Format): (BindableBytes | null)[];
/**
 * Encodes one Buffer or `null` for each row, with options that scale, clamp or check the values. With `length`, one typed
 * array stands for rows of that length. In `into`, the blobs lie back to back.
 *
 * @throws {BlobError} With the `row`: `OUT_OF_RANGE` for a value that the format cannot hold, `BAD_INPUT` for what is
 * no number, `BAD_LENGTH` for a wrong count, or `TOO_LARGE`.
 * @throws {TypeError | RangeError} For a wrong option, or a format that is wrong or cannot be encoded.
 * @example
 * encodeColumn([[1, 300], null], "u8", { overflow: "clamp" }); // → [<Buffer 01 ff>, null]
 */
export function encodeColumn<O extends EncodeOptions | undefined>(
  rows: Iterable<Values | null | undefined> | Matrix,
  format: Format,
  options: Known<O, AnyEncodeOptions>,
): (Encoded<O> | null)[];
/**
 * Encodes one cell or `null` for each row, with a codec's options. The cells are Buffers, or strings if the codec
 * stores text. `options` add to the codec's. With `length`, one typed array stands for rows of that length.
 *
 * @throws {BlobError} With the `row`: `OUT_OF_RANGE` for a value that the format cannot hold, `BAD_INPUT` for what is
 * no number, `BAD_LENGTH` for a wrong count, `BAD_TEXT` for a record's text that cannot be stored, or `TOO_LARGE`.
 * @throws {TypeError | RangeError} For an option that is wrong or that the codec has too, or a codec that cannot
 * encode.
 * @example
 * encodeColumn([[1, 300], null], codec("u8"), { overflow: "clamp" }); // → [<Buffer 01 ff>, null]
 */
export function encodeColumn<Row, Cells>(
  rows: Iterable<NoInfer<Row>> | NoInfer<Extract<Row, ArrayBufferView>>,
  codec: { readonly encodeColumn: (rows: Iterable<Row>) => Cells },
  options?: Omit<EncodeOptions, "into">,
): Cells;
export function encodeColumn(given: unknown, format: unknown, options?: EncodeOptions): unknown[] {
  const into = options?.into;
  const encoder = encoderFor(format, options, into);
  const rows = rowsToEncode(given, encoder);
  if (descriptionOf(format)) return encodeCells(rows, encoder);
  // Writing straight to `into` is safe only where no row that is yet to come can lie in it.
  const known = Array.isArray(rows) ? rows : "validity" in rows && "values" in rows ? [rows.values] : undefined;
  const direct = into && known?.every((row) => !ArrayBuffer.isView(row) || !mayOverlap(row, into));
  let used = 0;
  const blobs = encodeEach(rows, (row) => {
    const blob = encoder.encode(row, roomFor(direct ? into : undefined, used));
    used += blob.length;
    return blob;
  });
  return into && !direct ? moveInto(into, blobs) : blobs;
}

export function rowsToEncode(given: unknown, encoder: Encoder): Iterable<unknown> {
  const rows = cutMatrix(given, encoder) ?? given;
  checkRows(rows, Symbol.iterator);
  return rows as Iterable<unknown>;
}

/** The cells of a codec: Buffers, or text. */
export function encodeCells(rows: Iterable<unknown>, encoder: Encoder): unknown[] {
  return encodeEach(rows, (row) => encodeCell(row, encoder));
}

function encodeEach<Cell>(rows: Iterable<unknown>, encodeRow: (row: unknown) => Cell): (Cell | null)[] {
  const cells: (Cell | null)[] = [];
  if (rows instanceof BaseColumn) checkRowCount(rows.length);
  for (const row of rows) {
    checkRowCount(cells.length + 1);
    try {
      cells.push(row === null || row === undefined ? null : encodeRow(row));
    } catch (error) {
      throw inRow(error, cells.length);
    }
  }
  return cells;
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
