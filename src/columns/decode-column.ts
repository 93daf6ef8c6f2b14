import { Decoder, decoderFor } from "../calls/decoder.js";
import { describeCall } from "../calls/description.js";
import type { AddedOptions, Column, ColumnCodec, DecodedColumn } from "../core/column-types.js";
import type { FieldTypes, RecordFormat, RecordOptions, RecordsColumn } from "../core/record-types.js";
import type {
  AbortOptions,
  AnyOptions,
  Cell,
  ColumnOptions,
  Decoded,
  DecodeOptions,
  DecodeOptionsFor,
  Format,
  Known,
  NumberArray,
} from "../core/types.js";
import { checkRows } from "../input/rows.js";
import { type BuilderOptions, ColumnBuilder } from "./builder.js";
import { estimateExtent } from "./extent.js";
import { readSource } from "./read-source.js";

/** Many blobs of records as one `Column`, whose `values` has one array for each field. */
export function decodeColumn<Fields extends FieldTypes, const O extends RecordOptions | undefined = undefined>(
  rows: Iterable<Cell>,
  format: RecordFormat<Fields>,
  options?: Known<O, RecordOptions>,
): RecordsColumn<Fields, O>;
/**
 * Many blobs as one `Column`. `null` and `undefined` are NULL rows. A row's buffer may be reused as soon as
 * the next row is asked for.
 */
export function decodeColumn<F extends Format>(rows: Iterable<Cell>, format: F): Column<Decoded<F>>;
/** Many blobs as one `Column`, as the options say. */
export function decodeColumn<F extends Format, const O extends (DecodeOptionsFor<F> & ColumnOptions) | undefined>(
  rows: Iterable<Cell>,
  format: F,
  options: Known<O, AnyOptions<F>>,
): DecodedColumn<F, O>;
/** Many blobs as one `Column`, with a codec's options and its guard. */
export function decodeColumn<C>(rows: Iterable<unknown>, codec: ColumnCodec<C>, options?: AddedOptions<C>): C;
export function decodeColumn(rows: Iterable<unknown>, format: unknown, options?: DecodeOptions<NumberArray>): unknown {
  const decoder = decoderFor(format, options, options?.into);
  checkRows(rows, Symbol.iterator);
  return buildColumn(rows, decoder, { into: options?.into });
}

/** For rows that are all at hand, with no waiting between them. */
export function buildColumn(rows: Iterable<unknown>, decoder: Decoder, given: BuilderOptions): Column<object> {
  const extent = Array.isArray(rows) ? estimateExtent(rows, decoder, given.into) : undefined;
  const builder = new ColumnBuilder(decoder, { ...given, ...extent });
  builder.addAll(rows);
  return builder.finish();
}

/** Blobs of records from an async iterable, as one `Column`. */
export function decodeColumnAsync<
  Fields extends FieldTypes,
  const O extends (RecordOptions & AbortOptions) | undefined = undefined,
>(
  rows: AsyncIterable<Cell> | Iterable<Cell>,
  format: RecordFormat<Fields>,
  options?: Known<O, RecordOptions & AbortOptions>,
): Promise<RecordsColumn<Fields, O>>;
/** The same from an async iterable. An error or an abort closes the iterator: a stalled one, once it next yields. */
export function decodeColumnAsync<F extends Format>(
  rows: AsyncIterable<Cell> | Iterable<Cell>,
  format: F,
): Promise<Column<Decoded<F>>>;
/** The same, as the options say. */
export function decodeColumnAsync<
  F extends Format,
  const O extends (DecodeOptionsFor<F> & ColumnOptions & AbortOptions) | undefined,
>(
  rows: AsyncIterable<Cell> | Iterable<Cell>,
  format: F,
  options: Known<O, AnyOptions<F> & AbortOptions>,
): Promise<DecodedColumn<F, O>>;
/** The same, with a codec's options and its guard. */
export function decodeColumnAsync<C>(
  rows: AsyncIterable<unknown> | Iterable<unknown>,
  codec: ColumnCodec<C>,
  options?: AddedOptions<C> & AbortOptions,
): Promise<C>;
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
