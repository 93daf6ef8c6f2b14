import { Decoder, decoderFor } from "../calls/decoder.js";
import { readSettings } from "../calls/settings.js";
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
import { definitionOf } from "../formats/numbers.js";
import { checkRows } from "../input/rows.js";
import { type BuilderOptions, ColumnBuilder } from "./builder.js";
import type { Column, DecodedColumn } from "./column.js";
import { estimateExtent } from "./extent.js";
import { readSource } from "./read-source.js";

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
export function decodeColumn(rows: Iterable<Cell>, format: Format, options?: DecodeOptions<NumberArray>): Column {
  const decoder = decoderFor(format, options, options?.into);
  checkRows(rows, Symbol.iterator);
  return buildColumn(rows, decoder, { into: options?.into });
}

/** For rows that are all at hand, with no waiting between them. */
export function buildColumn(rows: Iterable<unknown>, decoder: Decoder, given: BuilderOptions): Column {
  const extent = Array.isArray(rows) ? estimateExtent(rows, decoder, given.into) : undefined;
  const builder = new ColumnBuilder(decoder, { ...given, ...extent });
  builder.addAll(rows);
  return builder.finish();
}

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
export async function decodeColumnAsync(
  rows: AsyncIterable<Cell> | Iterable<Cell>,
  format: Format,
  options?: DecodeOptions<NumberArray> & AbortOptions,
): Promise<Column> {
  const decoder = new Decoder(definitionOf(format), readSettings(options, ["signal"]), options?.into);
  const builder = new ColumnBuilder(decoder, { into: options?.into });
  checkRows(rows, Symbol.asyncIterator, Symbol.iterator);
  await readSource(rows, options?.signal, "close", (row) => builder.add(row));
  return builder.finish();
}
