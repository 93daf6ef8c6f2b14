import { type Decoder, decoderFor } from "../calls/decoder.js";
import type { AnyOptions, ColumnOptions } from "../core/all-options.js";
import type { AddedOptions, Column, ColumnCodec, ColumnIn, DecodedColumn, IntoFor } from "../core/column-types.js";
import type { FieldTypes, RecordFormat, RecordOptions, RecordsColumn } from "../core/record-types.js";
import type {
  Cell,
  Decoded,
  DecodeOptions,
  DecodeOptionsFor,
  Format,
  Known,
  NumberArray,
  ParsedCell,
} from "../core/types.js";
import { checkRows } from "../input/rows.js";
import { ColumnBuilder } from "./builder.js";
import { estimateExtent } from "./extent.js";

/**
 * Decodes many blobs to one `Column`. With a format of records, its `values` has one array for each field. `null` and
 * `undefined` are NULL rows.
 *
 * @throws {BlobError} With the `row`: `BAD_LENGTH` for a truncated record or a wrong count, `BAD_INPUT` for what is no
 * blob, `BAD_TEXT` for bad text, `OUT_OF_RANGE` for a bool other than 0 or 1, `BAD_HEADER`, `NULL_ELEMENT` or
 * `TOO_LARGE`.
 * @throws {TypeError | RangeError} For a wrong format or option, or if `rows` is not an iterable of cells.
 * @example
 * const point = record({ x: "u8", y: "u8" }, { layout: "packed" });
 * decodeColumn([Uint8Array.of(1, 2), Uint8Array.of(3, 4)], point).values.y; // → Uint8Array [2, 4]
 */
export function decodeColumn<Fields extends FieldTypes, const O extends RecordOptions | undefined = undefined>(
  rows: Iterable<Cell>,
  format: RecordFormat<Fields>,
  options?: Known<O, RecordOptions>,
): RecordsColumn<Fields, O>;
/**
 * Decodes many blobs to one `Column`. `null` and `undefined` are NULL rows. A row's buffer may be reused as soon as the
 * next row is asked for.
 *
 * @throws {BlobError} With the `row`: `BAD_LENGTH` for a truncated blob or a wrong count, `BAD_INPUT` for what is no
 * blob, and `BAD_HEADER`, `BAD_TEXT`, `NULL_ELEMENT`, `OUT_OF_RANGE` or `TOO_LARGE` for other bad data.
 * @throws {TypeError} For a wrong format, or if `rows` is not an iterable of cells.
 * @example
 * decodeColumn([Uint8Array.of(1, 2), null, Uint8Array.of(3)], "u8").values; // → Uint8Array [1, 2, 3]
 */
export function decodeColumn<F extends Format>(rows: Iterable<Cell | ParsedCell<F>>, format: F): Column<Decoded<F>>;
/**
 * Decodes many blobs to one `Column`, with options that convert or check each row. `nullRows` says what `null` and
 * `undefined` become.
 *
 * @throws {BlobError} With the `row`: `BAD_LENGTH` for a truncated blob or a wrong count, `BAD_INPUT` for what is no
 * blob, and `BAD_HEADER`, `BAD_TEXT`, `NULL_ELEMENT`, `OUT_OF_RANGE` or `TOO_LARGE` for other bad data.
 * @throws {TypeError | RangeError} For a wrong format or option, or if `rows` is not an iterable of cells.
 * @example
 * const rows = [Uint8Array.of(1), null];
 * decodeColumn(rows, "u8", { as: "f32", length: 1, nullRows: "nan" }).values; // → Float32Array [1, NaN]
 */
export function decodeColumn<F extends Format, const O extends (DecodeOptionsFor<F> & ColumnOptions) | undefined>(
  rows: Iterable<Cell | ParsedCell<F>>,
  format: F,
  options: Known<O, AnyOptions<F>>,
): DecodedColumn<F, O>;
/**
 * Decodes many cells to one `Column`, with a codec's options. `options` add to the codec's.
 *
 * @throws {BlobError} With the `row`: `BAD_LENGTH` for a truncated cell or a wrong count, `BAD_INPUT` for what is no
 * blob or fails the guard, and `BAD_HEADER`, `BAD_TEXT`, `NULL_ELEMENT`, `OUT_OF_RANGE` or `TOO_LARGE` for other bad
 * data.
 * @throws {TypeError | RangeError} For an option that is wrong or that the codec has too, or if `rows` is not an
 * iterable of cells.
 * @example
 * decodeColumn([Uint8Array.of(1, 2)], codec("u8"), { length: 2 }).values; // → Uint8Array [1, 2]
 */
export function decodeColumn<C, Into extends IntoFor<C> = undefined>(
  rows: Iterable<unknown>,
  codec: ColumnCodec<C>,
  options?: AddedOptions<C, Into>,
): ColumnIn<C, Into>;
export function decodeColumn(rows: Iterable<unknown>, format: unknown, options?: DecodeOptions<NumberArray>): unknown {
  const decoder = decoderFor(format, options, options?.into);
  checkRows(rows, Symbol.iterator);
  return buildColumn(rows, decoder, options?.into);
}

/** For rows that are all at hand, with no waiting between them. */
export function buildColumn(rows: Iterable<unknown>, decoder: Decoder, into: NumberArray | undefined): Column<object> {
  const extent = Array.isArray(rows) ? estimateExtent(rows, decoder, into) : undefined;
  const builder = new ColumnBuilder(decoder, { into, extent });
  builder.addAll(rows);
  return builder.finish();
}
