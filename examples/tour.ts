import assert from "node:assert/strict";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { encode } from "blobcodec";
import { readColumn } from "blobcodec/sqlite";
import Database from "libsql";
import { compareBackends, preview } from "./report.js";

const ROWS = 10_000;
const WIDTH = 200;

/** Writes a signal to SQLite in both byte orders, and reads it back. */
export function tour(): void {
  const folder = mkdtempSync(join(tmpdir(), "blobcodec-"));
  const db = new Database(join(folder, "signals.db"));
  try {
    const signal = Float64Array.from({ length: ROWS * WIDTH }, (_, index) => 100 * Math.sin(index / 50));

    db.exec("create table signals (f64le blob, f64be blob)");
    const insert = db.prepare("insert into signals values (?, ?)");
    db.transaction(() => {
      for (let start = 0; start < signal.length; start += WIDTH) {
        const samples = signal.subarray(start, start + WIDTH);
        insert.run(encode(samples, "f64le"), encode(samples, "f64be"));
      }
    })();
    console.log(`Wrote ${ROWS.toLocaleString("en")} rows of ${WIDTH} doubles to SQLite, in both byte orders.`);

    for (const format of ["f64be", "f64le"] as const) {
      const column = readColumn(db, { table: "signals", column: format, format });
      assert.deepEqual(column.values, signal);
      console.log(`\n${format}: all values match. Row 1 starts ${preview(column.at(1))}`);
      const blobs = db.prepare(`select ${format} from signals order by rowid`).pluck().all() as ArrayBuffer[];
      compareBackends(blobs, format, column.values);
    }
  } finally {
    db.close();
    rmSync(folder, { recursive: true });
  }
}
