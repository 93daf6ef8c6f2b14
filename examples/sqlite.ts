// Writes a signal to SQLite as big-endian doubles and as 24-bit samples, and reads it back.
//   npx tsx examples/sqlite.ts [NEW_FILE]
import assert from "node:assert/strict";
import { codec } from "blobcodec";
import { readTable } from "blobcodec/sqlite";
import Database from "libsql";

const ROWS = 5000;
const WIDTH = 200;

const fields = { f64be: codec("f64be", { length: WIDTH }), i24le: codec("i24le", { length: WIDTH }) };
const signal = Float64Array.from({ length: ROWS * WIDTH }, (_, index) => Math.round(4e6 * (1 + Math.sin(index / 50))));

const db = new Database(process.argv[2] ?? ":memory:");
db.exec("create table signals (f64be blob, i24le blob)");
const insert = db.prepare("insert into signals values (?, ?)");
db.transaction(() => {
  for (let start = 0; start < signal.length; start += WIDTH) {
    const samples = signal.subarray(start, start + WIDTH);
    insert.run(fields.f64be.encode(samples), fields.i24le.encode(samples));
  }
})();
console.log(`Wrote ${ROWS.toLocaleString("en")} rows of ${WIDTH} values to SQLite, as f64be and as i24le.`);

for (const [name, column] of Object.entries(readTable(db, { table: "signals", fields }))) {
  assert.deepEqual(new Float64Array(column.values), signal);
  console.log(`${name}: all values match.`);
}
db.close();
