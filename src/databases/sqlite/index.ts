export type { SqliteDatabase } from "./driver.js";
export { type KeyedColumn, type ReadColumnOptions, readColumn } from "./read-column.js";
export { type ReadBatchesOptions, type ReadTableOptions, readBatches, readTable } from "./read-table.js";
export type { RowOptions } from "./reader.js";
