import { Decoder } from "../../calls/decoder.js";
import { describeCall } from "../../calls/description.js";
import type { AnyOptions, ColumnOptions } from "../../core/all-options.js";
import type { AddedOptions, Column, ColumnCodec, ColumnIn, NullRow } from "../../core/column-types.js";
import type { FieldTypes, RecordFormat, RecordOptions, RecordsColumn } from "../../core/record-types.js";
import type { Decoded, DecodeOptions, DecodeOptionsFor, Format, Known, NumberArray } from "../../core/types.js";
import type { Key } from "./collector.js";
import type { SqliteDatabase } from "./driver.js";
import type { SqliteFile } from "./file/sqlite-file.js";
import { openReader } from "./reader.js";
import type { RowOptions } from "./request.js";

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

/**
 * Reads a BLOB column of a SQLite table, from one snapshot, in the order of its key. With a format of records, its
 * `values` has one array for each field. `db` is a `sqliteFile`, or is from
 * better-sqlite3, libsql, node:sqlite or bun:sqlite.
 *
 * @throws {BlobError} With the `row`: `BAD_LENGTH` for a truncated record or a wrong count, `BAD_INPUT` for what is no
 * blob, `BAD_TEXT` for bad text, `OUT_OF_RANGE` for a bool other than 0 or 1, `BAD_HEADER`, `NULL_ELEMENT` or
 * `TOO_LARGE`.
 * @throws {TypeError | RangeError} For another driver, an unknown table or column, or a wrong format or option. The
 * driver's own errors pass through.
 * @example
 * db.exec("create table paths (points blob); insert into paths values (x'01020304')");
 * const point = record({ x: "u8", y: "u8" }, { layout: "packed" });
 * readColumn(db, { table: "paths", column: "points", format: point }).values.y; // → Uint8Array [2, 4]
 */
export function readColumn<Fields extends FieldTypes, const O extends RowOptions & RecordOptions & { column: string }>(
  db: SqliteDatabase | SqliteFile,
  options: Known<O, RowOptions & RecordOptions & { column: string; format: unknown }> & {
    format: RecordFormat<Fields>;
  },
): RecordsColumn<Fields, O> & Pick<KeyedColumn, "keys">;
/**
 * Reads a BLOB column of a SQLite table, from one snapshot, in the order of its key. The options of `decode` go beside
 * `format`. `db` is a `sqliteFile`, or is from
 * better-sqlite3, libsql, node:sqlite or bun:sqlite.
 *
 * @throws {BlobError} With the `row`: `BAD_LENGTH` for a truncated blob or a wrong count, `BAD_INPUT` for what is no
 * blob, and `BAD_HEADER`, `BAD_TEXT`, `NULL_ELEMENT`, `OUT_OF_RANGE` or `TOO_LARGE` for other bad data.
 * @throws {TypeError | RangeError} For another driver, an unknown table or column, or a wrong format or option. The
 * driver's own errors pass through.
 * @example
 * db.exec("create table runs (samples blob); insert into runs values (x'0102'), (x'03')");
 * const column = readColumn(db, { table: "runs", column: "samples", format: "u8" });
 * column.values; // → Uint8Array [1, 2, 3]
 * column.keys; // → [1, 2]
 */
export function readColumn<F extends Format, const O extends ReadColumnOptions<F> & DecodeOptionsFor<F>>(
  db: SqliteDatabase | SqliteFile,
  options: Known<O, ReadColumnOptions<F> & AnyOptions<F>> & { format: F },
): KeyedColumn<Decoded<F, O>, NullRow<O>>;
/**
 * Reads a BLOB column of a SQLite table, from one snapshot, in the order of its key. The codec's options
 * apply. `db` is a `sqliteFile`, or is from
 * better-sqlite3, libsql, node:sqlite or bun:sqlite.
 *
 * @throws {BlobError} With the `row`: `BAD_LENGTH` for a truncated cell or a wrong count, `BAD_INPUT` for what is no
 * blob or fails the guard, and `BAD_HEADER`, `BAD_TEXT`, `NULL_ELEMENT`, `OUT_OF_RANGE` or `TOO_LARGE` for other bad
 * data.
 * @throws {TypeError | RangeError} For another driver, an unknown table or column, or a wrong format or option. The
 * driver's own errors pass through.
 * @example
 * db.exec("create table runs (samples blob); insert into runs values (x'0102'), (x'03')");
 * readColumn(db, { table: "runs", column: "samples", format: codec("u8") }).values; // → Uint8Array [1, 2, 3]
 */
export function readColumn<C, O extends RowOptions & AddedOptions<C> & { column: string }>(
  db: SqliteDatabase | SqliteFile,
  options: Known<O, RowOptions & AddedOptions<C> & { column: string; format: unknown }> & { format: ColumnCodec<C> },
): ColumnIn<C, O["into"]> & Pick<KeyedColumn, "keys">;
export function readColumn(
  db: SqliteDatabase | SqliteFile,
  options: RowOptions & DecodeOptions<NumberArray> & { column: string; format: unknown },
): unknown {
  const { definition, settings } = describeCall(options?.format, options, "readColumn");
  const { column, into } = options;
  const decoder = new Decoder(definition, settings, into);
  const reader = openReader(db, {
    options,
    fields: [{ name: column, decoder }],
    backend: settings.backend,
    single: { into },
  });
  try {
    const { columns, keys } = reader.read(Infinity);
    return Object.assign(columns[0] as Column, { keys: keys as Key[] });
  } finally {
    reader.close();
  }
}
