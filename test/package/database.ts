import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import Database from "libsql";

/** Uneven rows, with NULLs and cells that overflow their page. */
export const ROWS = Array.from({ length: 300 }, (_, row) =>
  row % 41 === 7 ? null : Array.from({ length: row % 100 === 50 ? 1500 : row % 23 }, (_, at) => row + at / 4),
);

/** SQLite writes `rows.db`, with half of its rows only in the WAL. `database.js` holds both files, for any runtime. */
export function writeDatabase(folder) {
  const [live, before] = [join(folder, "live.db"), ROWS.slice(0, 150)];
  const db = new Database(live);
  db.exec("pragma journal_mode = wal; pragma synchronous = off; create table t (v blob)");
  const insert = db.prepare("insert into t values (?)");
  const add = db.transaction((rows) => {
    for (const row of rows) insert.run([row && Buffer.from(Float64Array.from(row).buffer).swap64()]);
  });
  add(before);
  db.exec("pragma wal_checkpoint(truncate)");
  add(ROWS.slice(before.length));
  const [database, wal] = [readFileSync(live), readFileSync(`${live}-wal`)];
  db.close();
  writeFileSync(join(folder, "rows.db"), database);
  writeFileSync(join(folder, "rows.db-wal"), wal);
  const parts = { DATABASE: database.toString("base64"), WAL: wal.toString("base64"), ROWS, ROWS_BEFORE_WAL: before };
  const lines = Object.entries(parts).map(([name, value]) => `export const ${name} = ${JSON.stringify(value)};\n`);
  writeFileSync(join(folder, "database.js"), lines.join(""));
}
