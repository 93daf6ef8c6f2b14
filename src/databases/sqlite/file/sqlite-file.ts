import { readOptions } from "../../../core/options.js";
import type { Binary } from "../../../core/types.js";
import { upperCase } from "../names.js";
import { OPEN_READER, type Request } from "../request.js";
import { type FileTable, readCatalog } from "./catalog.js";
import { Database } from "./database.js";
import { withMemory } from "./memory.js";
import { Pages } from "./pages.js";
import { FileTableReader } from "./reader.js";
import { fileSource, type SqliteFileReader } from "./source.js";

/** The options of `sqliteFile`. */
export interface SqliteFileOptions {
  /** The `-wal` file, or `null` if there is none. A database in WAL mode needs this option. */
  wal?: Binary | SqliteFileReader | null | undefined;
}

/** A SQLite file, which `readTable`, `readColumn` and `readBatches` take in place of a connection. */
export interface SqliteFile {
  /**
   * The tables that can be read, with their stored columns, in the order of the schema.
   *
   * @throws {BlobError} `BAD_INPUT` for a damaged schema, or `BAD_LENGTH` for a truncated file.
   * @throws {Error} If the file has changed.
   * @example
   * sqliteFile(bytes).tables(); // → [{ name: "spectra", columns: ["id", "mz"] }]
   */
  tables(): { name: string; columns: string[] }[];
}

/**
 * Opens a SQLite database from its bytes or through a reader, with no driver. No program may be writing it: read a live
 * database through its connection.
 *
 * @throws {BlobError} `BAD_HEADER` for what is no database or is encrypted, or `BAD_LENGTH` for a truncated file.
 * @throws {TypeError} For a path or a URL, or a database in WAL mode without the option `wal`.
 * @example
 * const file = sqliteFile(bytes);
 * readTable(file, { table: "spectra", fields: { mz: "f64le" } }).mz.values; // → Float64Array [53.5, 54, 360.25]
 */
export function sqliteFile(source: Binary | SqliteFileReader, options?: SqliteFileOptions): SqliteFile {
  const main = fileSource(source, "The file", "database");
  readOptions(options, "sqliteFile");
  const wal = options?.wal;
  const database = new Database(main, wal === undefined || wal === null ? wal : fileSource(wal, "wal", "WAL"));

  let catalog: readonly FileTable[] | undefined;
  function tables(): readonly FileTable[] {
    try {
      catalog ??= withMemory("js", ({ bytes }) => readCatalog(new Pages(database, bytes)));
      return catalog;
    } finally {
      database.checkUnchanged();
    }
  }

  const file = {
    tables: () => tables().filter(isListed).map(summaryOf),
    [OPEN_READER]: (request: Request) => new FileTableReader(database, tables(), request),
  };
  return file;
}

const isListed = ({ name, isUsable, obstacle }: FileTable): boolean =>
  isUsable && !obstacle && !upperCase(name).startsWith("SQLITE_");

const summaryOf = ({ name, columns }: FileTable) => ({
  name,
  columns: columns.filter(({ isStored, isUsable }) => isStored && isUsable).map((column) => column.name),
});
