import { inspect } from "blobcodec/inspect";
import { openReadOnly, quote } from "./open.js";
import { preview } from "./report.js";

const SAMPLE_ROWS = 100;

function describe(blobs: ArrayBuffer[]): string[] {
  const { guesses, warnings } = inspect(blobs);
  if (guesses.length === 0) return ["only empty blobs"];
  const [{ format, confidence, preview: values }] = guesses;
  const guess = `${format}, confidence ${confidence.toFixed(2)}: ${preview(values)}`;
  return [guess, ...warnings.map(({ message }) => message)];
}

/** Lists each column that holds blobs, whatever type it declares, with the best guess at its format. */
export function listColumns(file: string): void {
  const db = openReadOnly(file);
  const columns = db
    .prepare(`select t.name as "table", c.name as "column"
      from pragma_table_list t, pragma_table_info(t.name) c
      where t.type in ('table', 'shadow') and t.name not glob 'sqlite_*' order by t.name, c.cid`)
    .all() as { table: string; column: string }[];
  let found = 0;
  for (const { table, column } of columns) {
    const name = quote(column);
    const cells = `from ${quote(table)} where typeof(${name}) = 'blob'`;
    if (db.prepare(`select 1 ${cells} limit 1`).all().length === 0) continue;
    const blobs = db
      .prepare(`select ${name} ${cells} and length(${name}) > 0 limit ${SAMPLE_ROWS}`)
      .pluck()
      .all() as ArrayBuffer[];
    found++;
    console.log(`${table}.${column}\n  ${describe(blobs).join("\n  ")}`);
  }
  console.log(found > 0 ? "\nTo read one: npm start -- FILE TABLE COLUMN 'FORMAT'" : "No column holds a blob.");
}
