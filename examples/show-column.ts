import { decodeColumn, type NumberFormat } from "blobcodec";
import { openReadOnly } from "./open.js";
import { compareBackends, preview } from "./report.js";

const quote = (name: string): string => `"${name.replaceAll('"', '""')}"`;

function checkName(kind: string, name: string, names: string[]): void {
  if (names.some((known) => known.toLowerCase() === name.toLowerCase())) return;
  throw new Error(`There is no ${kind} ${name}. The ${kind}s are: ${names.join(", ")}.`);
}

export function showColumn(file: string, table: string, name: string, format: string): void {
  const db = openReadOnly(file);
  const list = <T>(sql: string, ...params: string[]): T[] =>
    db
      .prepare<string[], T>(sql)
      .pluck()
      .all(...params);
  checkName("table", table, list("select name from sqlite_schema where type in ('table', 'view')"));
  checkName("column", name, list("select name from pragma_table_xinfo(?)", table));
  const blobs = list<Buffer | null>(`select ${quote(name)} from ${quote(table)}`);
  const column = decodeColumn(blobs, format as NumberFormat);
  console.log(`${column.length.toLocaleString("en")} rows, ${column.values.length.toLocaleString("en")} values`);
  for (let row = 0; row < Math.min(column.length, 3); row++) console.log(`  row ${row}: ${preview(column.at(row))}`);
  compareBackends(blobs, format as NumberFormat, column.values);
}
