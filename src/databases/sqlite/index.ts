export type { SqliteDatabase } from "./driver.js";
export { type KeyedColumn, type ReadColumnOptions, readColumn } from "./read-column.js";
