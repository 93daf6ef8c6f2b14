import { Decoder } from "../../calls/decoder.js";
import { readSettings } from "../../calls/settings.js";
import type { Column, NullRow } from "../../columns/column.js";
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
import { definitionOf } from "../../formats/numbers.js";
import type { Key } from "./collector.js";
import type { SqliteDatabase } from "./driver.js";
import { ROW_OPTIONS, type RowOptions, TableReader } from "./reader.js";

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

/** Reads a BLOB column of a SQLite table, from one snapshot, in the order of its key. */
export function readColumn<F extends Format, const O extends ReadColumnOptions<F> & DecodeOptionsFor<F>>(
  db: SqliteDatabase,
  options: Known<O, ReadColumnOptions<F> & AnyOptions<F>> & { format: F },
): KeyedColumn<Decoded<F, O>, NullRow<O>>;
export function readColumn(db: SqliteDatabase, options: ReadColumnOptions & DecodeOptions<NumberArray>): KeyedColumn {
  const definition = definitionOf(options?.format);
  const { column, into } = options;
  const decoder = new Decoder(definition, readSettings(options, ["column", "format", ...ROW_OPTIONS]), into);
  const reader = new TableReader(db, options, [{ name: column, decoder }], { into });
  try {
    const { columns, keys } = reader.read(Infinity);
    return Object.assign(columns[0] as Column, { keys: keys as Key[] });
  } finally {
    reader.close();
  }
}
