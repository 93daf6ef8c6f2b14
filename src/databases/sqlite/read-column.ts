import { Decoder } from "../../calls/decoder.js";
import { describeCall } from "../../calls/description.js";
import type { AddedOptions, Column, ColumnCodec, NullRow } from "../../core/column-types.js";
import type { FieldTypes, RecordFormat, RecordOptions, RecordsColumn } from "../../core/record-types.js";
import type {
  AnyOptions,
  ColumnOptions,
  Decoded,
  DecodeOptions,
  DecodeOptionsFor,
  Format,
  Known,
  NumberArray,
} from "../../core/types.js";
import type { Key } from "./collector.js";
import type { SqliteDatabase } from "./driver.js";
import { type RowOptions, TableReader } from "./reader.js";

/** What `readColumn` reads. The options of `decode` go beside these. */
export interface ReadColumnOptions<F extends Format = Format> extends RowOptions, ColumnOptions {
  column: string;
  format: F;
}

/** A `Column` that knows which row of the table each of its rows is. */
export interface KeyedColumn<A extends NumberArray = NumberArray, Null extends null = null> extends Column<A, Null> {
  /** Each row's key, ascending. An integer is a bigint only where a number would be inexact. */
  readonly keys: (number | bigint | string)[];
}

/** Reads a BLOB column of records from a SQLite table. */
export function readColumn<Fields extends FieldTypes, const O extends RowOptions & RecordOptions & { column: string }>(
  db: SqliteDatabase,
  options: Known<O, RowOptions & RecordOptions & { column: string; format: unknown }> & {
    format: RecordFormat<Fields>;
  },
): RecordsColumn<Fields, O> & Pick<KeyedColumn, "keys">;
/** Reads a BLOB column of a SQLite table, from one snapshot, in the order of its key. */
export function readColumn<F extends Format, const O extends ReadColumnOptions<F> & DecodeOptionsFor<F>>(
  db: SqliteDatabase,
  options: Known<O, ReadColumnOptions<F> & AnyOptions<F>> & { format: F },
): KeyedColumn<Decoded<F, O>, NullRow<O>>;
/** Reads a BLOB column of a SQLite table with a codec's options and its guard. */
export function readColumn<C>(
  db: SqliteDatabase,
  options: RowOptions & AddedOptions<C> & { column: string; format: ColumnCodec<C> },
): C & Pick<KeyedColumn, "keys">;
export function readColumn(
  db: SqliteDatabase,
  options: RowOptions & DecodeOptions<NumberArray> & { column: string; format: unknown },
): unknown {
  const { definition, settings } = describeCall(options?.format, options, "readColumn");
  const { column, into } = options;
  const decoder = new Decoder(definition, settings, into);
  const reader = new TableReader(db, options, [{ name: column, decoder }], { into });
  try {
    const { columns, keys } = reader.read(Infinity);
    return Object.assign(columns[0] as Column, { keys: keys as Key[] });
  } finally {
    reader.close();
  }
}
