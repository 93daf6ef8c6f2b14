// readColumn through the runtime's own driver, while a second connection writes.
import { readBatches, readColumn } from "blobcodec/sqlite";

const { Database, DatabaseSync } = await import(globalThis.Bun ? "bun:sqlite" : "node:sqlite");
const [db, writer] = [0, 1].map(() => new (Database ?? DatabaseSync)(process.argv[2]));
db.exec(`pragma journal_mode = wal; create table t (v blob); create view w as select rowid as k, v from t;
  with recursive n(i) as (select 1 union all select i + 1 from n where i < 9000) insert into t select x'000100ff' from n;
  insert into t (rowid, v) values (-2, x''), (-1, null), (9007199254740993, zeroblob(100000))`);

const report = [];
for (const more of [{}, { table: "w", key: "k" }, { where: "rowid <> ?", params: [0] }]) {
  for (const backend of ["wasm", "js"]) {
    const onProgress = () => writer.exec("update t set v = x'eeee' where rowid = 9000");
    const column = readColumn(db, { table: "t", column: "v", format: "u16be", backend, onProgress, ...more });
    report.push(
      `${column.length} ${column.at(0).length} ${column.at(1)} ${column.at(9001)} ${column.keys.at(-1)} ${column.values.length}`,
    );
    db.exec("update t set v = x'000100ff' where rowid = 9000");
  }
}
const batched = [{}, { table: "w", key: "k" }].map((more) => {
  let rows = 0;
  for (const { v } of readBatches(db, { table: "t", fields: { v: "u16be" }, rows: 2000, ...more })) {
    rows += v.length;
    writer.exec("pragma wal_checkpoint(truncate)");
    db.exec("update t set v = v where rowid = 1");
  }
  return rows;
});
if (DatabaseSync) {
  // Pages would pass this limit.
  const odd = new DatabaseSync(process.argv[2], { returnArrays: true, limits: { length: 2000 } });
  batched.push(
    odd.limits.length,
    readColumn(odd, { table: "t", column: "v", format: "u16be", where: "rowid < 9001" }).values.length,
  );
  odd.close();
}
let ownWrite = "unnoticed";
try {
  readColumn(db, {
    table: "t",
    column: "v",
    format: "u8",
    onProgress: () => db.exec("delete from t where rowid = 8999"),
  });
} catch (error) {
  ownWrite = error.message;
}
db.exec(`delete from t; insert into t values (x'00c0' || x'ff01'), (x'0001' || x'4100'), ('\\x0002'), (x'0003'), ('')`);
const rawText = [{}, { table: "w", key: "k" }].map((more) => {
  const options = { table: "t", column: "v", format: "u16be", ...more };
  const { values } = readColumn(db, { ...options, where: "v <> ''" });
  try {
    return `${readColumn(db, options).length} rows`;
  } catch ({ code, row }) {
    return `${values} ${code} ${row}`;
  }
});
db.exec("drop view w; drop table t");
console.log(JSON.stringify({ report: [...new Set(report)], batched, ownWrite, rawText }));
