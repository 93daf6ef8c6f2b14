import { encodeColumn, type Format } from "blobcodec";
import * as formats from "blobcodec/formats";
import { readColumn } from "blobcodec/sqlite";
import { openReadOnly } from "./open.js";
import { compareBackends, preview } from "./report.js";

/** `f64le`, or a format with a header as it is written in code, such as `npy("f64")`. */
function parseFormat(text: string): Format {
  const [, maker, type] = /^(\w+)\(["']?(\w+)["']?\)$/.exec(text) ?? [];
  const make = (formats as Record<string, unknown>)[maker];
  return typeof make === "function" ? make(type) : (text as Format);
}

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
  compareBackends(encodeColumn(column, format), format, column.values);
}
