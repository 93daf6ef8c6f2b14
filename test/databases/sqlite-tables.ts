import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { randomBytes, seeded } from "../support/bytes.js";

export function temporaryFile() {
  const folder = mkdtempSync(join(tmpdir(), "blobcodec-"));
  onTestFinished(() => {
    try {
      rmSync(folder, { recursive: true });
    } catch (error) {
      // Windows cannot remove an open file, and libsql keeps one open until its statements are garbage-collected.
      if (process.platform !== "win32") throw error;
    }
  });
  return join(folder, "t.db");
}

export function filledDatabase(open, schema, rows = [], file = ":memory:") {
  const db = open(file);
  onTestFinished(() => db.close());
  db.exec(schema);
  const insert = rows.length > 0 && db.prepare("insert into t (k, v) values (?, ?)");
  db.transaction(() => {
    for (const row of rows) insert.run(...row);
  })();
  return db;
}

/** Cells of every size, from NULL and empty to larger than a page, under sparse keys. */
export function variedRows(count) {
  const random = seeded(count);
  const size = (row) =>
    row % 997 === 500 ? 300_000 : row % 101 === 0 ? 16_380 + (row % 9) : Math.floor(random() * 20);
  return Array.from({ length: count }, (_, row) => [
    BigInt(7 * row - 5000),
    random() < 0.1 ? null : randomBytes(size(row), row),
  ]);
}

export const TABLE = "create table t (k integer primary key, v blob)";

/** Puts the byte e9, which is é in Latin-1, for each QQ in the schema. */
export function spoilNames(db) {
  const columns = ["name", "tbl_name", "sql"].map((name) => `${name} = replace(${name}, 'QQ', cast(x'e9' as text))`);
  // better-sqlite3 guards the schema. libsql has the same method, but only to throw.
  if (!("maxWriteReplicationIndex" in db)) db.unsafeMode();
  db.exec(`pragma writable_schema = on; update sqlite_schema set ${columns}; pragma writable_schema = reset`);
  return db;
}
