import { Decoder } from "../calls/decoder.js";
import { mayOverlap } from "../core/arrays.js";
import { readOptions } from "../core/options.js";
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
import { blobBytes, borrowBytes } from "../input/to-bytes.js";
import { ColumnBuilder, type Extent } from "./builder.js";
import type { Column } from "./column.js";
import { decodePlainRows } from "./plain-rows.js";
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
  const decoder = new Decoder(definitionOf(format), readOptions(options));
  checkRows(rows, Symbol.iterator);
  if (!Array.isArray(rows)) {
    const builder = new ColumnBuilder(decoder);
    for (const row of rows) builder.add(row);
    return builder.finish();
  }
  const plain = decodePlainRows(rows, decoder);
  if (plain) return plain;
  const builder = new ColumnBuilder(decoder, measure(rows, decoder));
  for (let row = 0; row < rows.length; row++) builder.add(rows[row]);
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
  const builder = new ColumnBuilder(new Decoder(definitionOf(format), readOptions(options, ["signal"])));
  checkRows(rows, Symbol.asyncIterator, Symbol.iterator);
  await readSource(rows, options?.signal, "close", (row) => builder.add(row));
  return builder.finish();
}

/** An array can be read twice, so its result is allocated once. */
function measure(rows: readonly Row[], decoder: Decoder): Extent | undefined {
  const { into } = decoder;
  let values = 0;
  let apart = true;
  try {
    for (let row = 0; row < rows.length; row++) {
      const blob = rows[row];
      if (blob === null || blob === undefined) continue;
      const bytes = blobBytes(blob, decoder.settings, borrowBytes);
      values += decoder.locate(bytes).count;
      if (into && mayOverlap(bytes, into)) apart = false;
    }
  } catch {
    // The builder meets the fault again, unless an earlier row has one that only decoding shows.
    return undefined;
  }
  return { rows: rows.length, values, apart };
}
