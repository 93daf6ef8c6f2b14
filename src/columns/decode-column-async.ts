import { Decoder } from "../calls/decoder.js";
import { describeCall } from "../calls/description.js";
import type { AnyOptions, ColumnOptions } from "../core/all-options.js";
import type { AddedOptions, Column, ColumnCodec, ColumnIn, DecodedColumn, IntoFor } from "../core/column-types.js";
import type { FieldTypes, RecordFormat, RecordOptions, RecordsColumn } from "../core/record-types.js";
import type {
  AbortOptions,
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
import { readSource } from "./read-source.js";

/**
 * Decodes the blobs of an async iterable to one `Column`. With a format of records, its `values` has one array for each
 * field. `signal` rejects the call with its reason. An error or an abort closes the iterator: a stalled one, once it
 * next yields.
 *
 * @throws {BlobError} As a rejection, with the `row`: `BAD_LENGTH` for a truncated record or a wrong count, `BAD_INPUT`
 * for what is no blob, `BAD_TEXT` for bad text, `OUT_OF_RANGE` for a bool other than 0 or 1, `BAD_HEADER`,
 * `NULL_ELEMENT` or `TOO_LARGE`.
 * @throws {TypeError | RangeError} As a rejection, for a wrong format or option, or if `rows` is not an iterable of
 * cells.
 * @example
 * const point = record({ x: "u8", y: "u8" }, { layout: "packed" });
 * const rows = (async function* () { yield Uint8Array.of(1, 2); })();
 * const column = await decodeColumnAsync(rows, point);
 * column.values.y; // → Uint8Array [2]
 */
export function decodeColumnAsync<
  Fields extends FieldTypes,
  const O extends (RecordOptions & AbortOptions) | undefined = undefined,
>(
  rows: AsyncIterable<Cell> | Iterable<Cell>,
  format: RecordFormat<Fields>,
  options?: Known<O, RecordOptions & AbortOptions>,
): Promise<RecordsColumn<Fields, O>>;
/**
 * Decodes the blobs of an async iterable to one `Column`. `null` and `undefined` are NULL rows. An error closes the
 * iterator.
 *
 * @throws {BlobError} As a rejection, with the `row`: `BAD_LENGTH` for a truncated blob or a wrong count, `BAD_INPUT`
 * for what is no blob, and `BAD_HEADER`, `BAD_TEXT`, `NULL_ELEMENT`, `OUT_OF_RANGE` or `TOO_LARGE` for other bad data.
 * @throws {TypeError} As a rejection, for a wrong format, or if `rows` is not an iterable of cells.
 * @example
 * const rows = (async function* () { yield Uint8Array.of(1, 2); })();
 * const column = await decodeColumnAsync(rows, "u8");
 * column.values; // → Uint8Array [1, 2]
 */
export function decodeColumnAsync<F extends Format>(
  rows: AsyncIterable<Cell | ParsedCell<F>> | Iterable<Cell | ParsedCell<F>>,
  format: F,
): Promise<Column<Decoded<F>>>;
/**
 * Decodes the blobs of an async iterable to one `Column`, with options that convert or check each row. `signal` rejects
 * the call with its reason. An error or an abort closes the iterator: a stalled one, once it next yields.
 *
 * @throws {BlobError} As a rejection, with the `row`: `BAD_LENGTH` for a truncated blob or a wrong count, `BAD_INPUT`
 * for what is no blob, and `BAD_HEADER`, `BAD_TEXT`, `NULL_ELEMENT`, `OUT_OF_RANGE` or `TOO_LARGE` for other bad data.
 * @throws {TypeError | RangeError} As a rejection, for a wrong format or option, or if `rows` is not an iterable of
 * cells.
 * @example
 * const rows = (async function* () { yield Uint8Array.of(1, 2); })();
 * const column = await decodeColumnAsync(rows, "u8", { as: "f32" });
 * column.values; // → Float32Array [1, 2]
 */
export function decodeColumnAsync<
  F extends Format,
  const O extends (DecodeOptionsFor<F> & ColumnOptions & AbortOptions) | undefined,
>(
  rows: AsyncIterable<Cell | ParsedCell<F>> | Iterable<Cell | ParsedCell<F>>,
  format: F,
  options: Known<O, AnyOptions<F> & AbortOptions>,
): Promise<DecodedColumn<F, O>>;
/**
 * Decodes the cells of an async iterable to one `Column`, with a codec's options. `signal` rejects the
 * call with its reason. An error or an abort closes the iterator: a stalled one, once it next yields.
 *
 * @throws {BlobError} As a rejection, with the `row`: `BAD_LENGTH` for a truncated cell or a wrong count, `BAD_INPUT`
 * for what is no blob or fails the guard, and `BAD_HEADER`, `BAD_TEXT`, `NULL_ELEMENT`, `OUT_OF_RANGE` or `TOO_LARGE`
 * for other bad data.
 * @throws {TypeError | RangeError} As a rejection, for an option that is wrong or that the codec has too, or if `rows`
 * is not an iterable of cells.
 * @example
 * const rows = (async function* () { yield Uint8Array.of(1, 2); })();
 * const column = await decodeColumnAsync(rows, codec("u8"));
 * column.values; // → Uint8Array [1, 2]
 */
export function decodeColumnAsync<C, Into extends IntoFor<C> = undefined>(
  rows: AsyncIterable<unknown> | Iterable<unknown>,
  codec: ColumnCodec<C>,
  options?: AddedOptions<C, Into> & AbortOptions,
): Promise<ColumnIn<C, Into>>;
export async function decodeColumnAsync(
  rows: AsyncIterable<unknown> | Iterable<unknown>,
  format: unknown,
  options?: DecodeOptions<NumberArray> & AbortOptions,
): Promise<unknown> {
  const { definition, settings } = describeCall(format, options, "decodeColumnAsync");
  const decoder = new Decoder(definition, settings, options?.into);
  const builder = new ColumnBuilder(decoder, { into: options?.into });
  checkRows(rows, Symbol.asyncIterator, Symbol.iterator);
  await readSource(rows, options?.signal, "close", (row) => builder.add(row));
  return builder.finish();
}
