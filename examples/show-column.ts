import { parseFormat } from "blobcodec/formats";
import { readColumn } from "blobcodec/sqlite";
import { openReadOnly, quote } from "./open.js";
import { compareBackends, preview } from "./report.js";

export function showColumn(file: string, table: string, name: string, formatText: string): void {
  const db = openReadOnly(file);
  const format = parseFormat(formatText);
  // A view or a WITHOUT ROWID table has no rowid to order by, so its primary key or first column stands in.
  const [key] = db
    .prepare(`select c.name from pragma_table_list(?) t, pragma_table_info(t.name) c
      where t.wr or t.type = 'view' order by c.pk = 1 desc, c.cid`)
    .pluck()
    .all(table) as (string | undefined)[];

  const column = readColumn(db, { table, column: name, format, key });
  console.log(`${column.length.toLocaleString("en")} rows, ${column.values.length.toLocaleString("en")} values`);
  column.keys.slice(0, 3).forEach((value, row) => {
    console.log(`  ${key ?? "rowid"} ${value}: ${preview(column.at(row))}`);
  });
  console.log("Decoding these values from memory:");
  // Not every format can be encoded, so the cells come from the table again.
  const cells = db.prepare(`select ${quote(name)} from ${quote(table)} order by ${quote(key ?? "rowid")}`);
  compareBackends(cells.pluck().all() as (ArrayBuffer | null)[], format, column.values);
}
