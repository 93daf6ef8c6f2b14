export type { SqliteDatabase } from "../databases/sqlite/driver.js";
export type { SqliteFileReader } from "../databases/sqlite/file/source.js";
export { type SqliteFile, type SqliteFileOptions, sqliteFile } from "../databases/sqlite/file/sqlite-file.js";
export { type KeyedColumn, type ReadColumnOptions, readColumn } from "../databases/sqlite/read-column.js";
export {
  type ReadBatchesOptions,
  type ReadTableOptions,
  readBatches,
  readTable,
} from "../databases/sqlite/read-table.js";
export type { RowOptions } from "../databases/sqlite/request.js";
