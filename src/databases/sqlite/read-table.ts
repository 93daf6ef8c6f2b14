import { readSettings } from "../../calls/description.js";
import { type Fields, readTableFields, type Table } from "../../columns/table.js";
import { byName } from "../../columns/table-builder.js";
import { mistake, wholeNumber } from "../../core/errors.js";
import type { BackendOptions } from "../../core/types.js";
import type { SqliteDatabase } from "./driver.js";
import type { SqliteFile } from "./file/sqlite-file.js";
import { openReader } from "./reader.js";
import type { Reading, RowOptions } from "./request.js";

/** What `readTable` reads. */
export interface ReadTableOptions<F extends Fields = Fields> extends RowOptions, BackendOptions {
  /** What each wanted column holds. `rowid` can be one. */
  fields: F;
}

/** What `readBatches` reads. */
export interface ReadBatchesOptions<F extends Fields = Fields> extends ReadTableOptions<F> {
  /** The most rows in a batch. */
  rows: number;
}

/**
 * Reads several columns of a SQLite table, from one snapshot, in the order of its key. A field is a format, a codec, or
 * `"value"` for the cell as it came. `db` is a `sqliteFile`, or is from
 * better-sqlite3, libsql, node:sqlite or bun:sqlite.
 *
 * @throws {BlobError} With the `row`: `BAD_LENGTH` for a truncated cell or a wrong count, `BAD_INPUT` for what is no
 * blob or fails the guard, and `BAD_HEADER`, `BAD_TEXT`, `NULL_ELEMENT`, `OUT_OF_RANGE` or `TOO_LARGE` for other bad
 * data.
 * @throws {TypeError | RangeError} For another driver, an unknown table or column, or a wrong format or option. The
 * driver's own errors pass through.
 * @example
 * db.exec("create table runs (samples blob); insert into runs values (x'0102'), (x'03')");
 * const { rowid, samples } = readTable(db, { table: "runs", fields: { rowid: "value", samples: "u8" } });
 * rowid; // → [1, 2]
 * samples.at(0); // → Uint8Array [1, 2]
 */
export function readTable<const F extends Fields>(
  db: SqliteDatabase | SqliteFile,
  options: ReadTableOptions<F>,
): Table<F>;
export function readTable(db: SqliteDatabase | SqliteFile, options: ReadTableOptions): object {
  const { reader, named } = open(db, options, "readTable");
  try {
    return named(reader.read(Infinity));
  } finally {
    reader.close();
  }
}

/**
 * Reads several columns of a SQLite table in batches, in memory that does not grow with the table. A field is a format,
 * a codec, or `"value"` for the cell as it came. `db` is a `sqliteFile`, or is from
 * better-sqlite3, libsql, node:sqlite or bun:sqlite.
 * No lock is held between batches, so you may write there. Open a transaction first if all batches must come from one
 * snapshot.
 *
 * @throws {BlobError} While iterating: `BAD_LENGTH` for a truncated cell or a wrong count, `BAD_INPUT` for what is no
 * blob or fails the guard, and `BAD_HEADER`, `BAD_TEXT`, `NULL_ELEMENT`, `OUT_OF_RANGE` or `TOO_LARGE` for other bad
 * data.
 * @throws {TypeError | RangeError} For another driver, an unknown table or column, or a wrong format or option. The
 * driver's own errors pass through.
 * @example
 * db.exec("create table runs (samples blob); insert into runs values (x'0102'), (x'03')");
 * const batches = readBatches(db, { table: "runs", fields: { samples: "u8" }, rows: 1 });
 * Array.from(batches, ({ samples }) => samples.values); // → [Uint8Array [1, 2], Uint8Array [3]]
 */
export function readBatches<const F extends Fields>(
  db: SqliteDatabase | SqliteFile,
  options: ReadBatchesOptions<F>,
): Generator<Table<F>, void, undefined>;
export function readBatches(
  db: SqliteDatabase | SqliteFile,
  options: ReadBatchesOptions,
): Generator<object, void, undefined> {
  // A mistake is thrown by this call, and not by the first `next`.
  const { reader, named } = open(db, options, "readBatches");
  const most = wholeNumber("rows", options.rows, 1);
  function* batches(): Generator<object, void, undefined> {
    try {
      for (let rows = most; rows === most; ) {
        const reading = reader.read(most);
        rows = reading.rows;
        if (rows > 0) yield named(reading);
      }
    } finally {
      reader.close();
    }
  }
  return batches();
}

function open(db: SqliteDatabase | SqliteFile, options: ReadTableOptions, call: "readTable" | "readBatches") {
  if (typeof options !== "object" || options === null) throw mistake("options", "an object", options);
  const asked = readSettings(options, call).backend;
  const fields = readTableFields(options.fields, asked);
  // A codec's own backend holds for all that is done for it.
  const backend =
    fields.map(({ decoder }) => decoder?.settings.backend ?? asked).find((own) => own !== "auto") ?? asked;
  return {
    reader: openReader(db, { options, fields, backend }),
    named: ({ columns }: Reading): object => byName(fields, columns),
  };
}
