// Writes a signal to SQLite in both byte orders, and reads it back.
//   npx tsx examples/sqlite.ts [NEW_FILE]
import assert from "node:assert/strict";
import { codec } from "blobcodec";
import { readTable } from "blobcodec/sqlite";
import Database from "libsql";

const ROWS = 10_000;
const WIDTH = 200;

const fields = { f64be: codec("f64be", { length: WIDTH }), f64le: codec("f64le", { length: WIDTH }) };
const signal = Float64Array.from({ length: ROWS * WIDTH }, (_, index) => 100 * Math.sin(index / 50));

const db = new Database(process.argv[2] ?? ":memory:");
db.exec("create table signals (f64be blob, f64le blob)");
const insert = db.prepare("insert into signals values (?, ?)");
db.transaction(() => {
  for (let start = 0; start < signal.length; start += WIDTH) {
    const samples = signal.subarray(start, start + WIDTH);
    insert.run(fields.f64be.encode(samples), fields.f64le.encode(samples));
  }
})();
console.log(`Wrote ${ROWS.toLocaleString("en")} rows of ${WIDTH} doubles to SQLite, in both byte orders.`);

for (const [name, column] of Object.entries(readTable(db, { table: "signals", fields }))) {
  assert.deepEqual(column.values, signal);
  console.log(`${name}: all values match.`);
}
db.close();
