import { Decoder, decoderFor } from "../calls/decoder.js";
import { readSettings } from "../calls/settings.js";
import type {
  AbortOptions,
  BlobInput,
  Decoded,
  DecodeOptions,
  DecodeOptionsFor,
  Format,
  NumberArray,
} from "../core/types.js";
import { definitionOf } from "../formats/numbers.js";
import { checkRows } from "../input/rows.js";
import { type BuilderOptions, ColumnBuilder } from "./builder.js";
import type { Column } from "./column.js";
import { estimateExtent } from "./extent.js";
import { readSource } from "./read-source.js";

type Row = BlobInput | null | undefined;

/**
 * Many blobs as one `Column`. `null` and `undefined` are NULL rows. A row's buffer may be reused as soon as
 * the next row is asked for.
 */
export function decodeColumn<F extends Format, const O extends DecodeOptionsFor<F> | undefined = undefined>(
  rows: Iterable<Row>,
  format: F,
  options?: O,
): Column<Decoded<F, O>>;
export function decodeColumn(rows: Iterable<Row>, format: Format, options?: DecodeOptions<NumberArray>): Column {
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
export function decodeColumnAsync<
  F extends Format,
  const O extends (DecodeOptionsFor<F> & AbortOptions) | undefined = undefined,
>(rows: AsyncIterable<Row> | Iterable<Row>, format: F, options?: O): Promise<Column<Decoded<F, O>>>;
export async function decodeColumnAsync(
  rows: AsyncIterable<Row> | Iterable<Row>,
  format: Format,
  options?: DecodeOptions<NumberArray> & AbortOptions,
): Promise<Column> {
  const decoder = new Decoder(definitionOf(format), readSettings(options, ["signal"]), options?.into);
  const builder = new ColumnBuilder(decoder, { into: options?.into });
  checkRows(rows, Symbol.asyncIterator, Symbol.iterator);
  await readSource(rows, options?.signal, "close", (row) => builder.add(row));
  return builder.finish();
}
