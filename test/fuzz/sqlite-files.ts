// Databases that SQLite itself makes from generated statements. `sqliteFile` must give what SQLite gives on their copy.
import assert from "node:assert/strict";
import { existsSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import Database from "libsql";
import { sqliteFile } from "../../src/entries/sqlite.js";
import { removeFolder } from "../support/folders.js";
import { agreeWithSqlite, readerOf, reserveBytes } from "../support/sqlite-files.js";

const NAMES = ['"a ""b"', "[c, d]", "`e``)`", "'f''g'", "h$1", "é", "key", "generated", '"primary"', "rowid", "stored"];
const TYPES = [
  "",
  "blob",
  "integer",
  "int",
  "real",
  "text",
  "varchar(9)",
  "decimal(9, 2)",
  "double precision",
  '"integer"',
  "floating point",
];
const CONSTRAINTS = [
  "",
  "",
  "null",
  "collate nocase",
  "constraint named check (1 < 2 or ',' = ')')",
  "references other(x) on delete set default on update no action not deferrable",
  "/* primary key, ( */",
  "-- as (1), \n",
  "default (1 + 2)",
];
const GENERATED = [
  "as (7)",
  "generated always as ('x') virtual",
  "as (x'0102') stored",
  "generated always as (1.5) stored",
];
const KEYS = [
  ["", ""],
  ["id integer primary key", ""],
  ["id Integer not null primary key asc on conflict replace autoincrement", ""],
  ["id integer primary key desc", ""],
  ["id int primary key", ""],
  ["id integer(8) primary key", ""],
  ["id integer", ", primary key (ID desc)"],
  ["id integer", ", constraint k primary key ('id' collate binary) check (1)"],
  ["id integer", ", primary key (id, v)"],
];
/** Literals that the affinity leaves as they are. */
const ADDED = [
  "",
  "blob default x'00ff'",
  "integer not null default -7",
  "real default 2",
  "real default -.5e1",
  "text default 'it''s'",
  "numeric default '2020-01-01'",
  "default 9223372036854775807",
  "default (+0x10)",
  "boolean default true",
  "text default word",
];
const VALUES = [
  "null",
  "0",
  "1",
  "-i",
  "i * 257 * 257",
  "i * 140737488355",
  "-9223372036854775807 + i",
  "i / 7.0",
  "1e300",
  "''",
  "'é€😀' || i",
  "printf('%.*c', 9 * i, 'x')",
  "x''",
];
const ROWIDS = [
  "i",
  "3 * i - 99",
  "i << 31",
  "9223372036854775000 + i",
  "-9223372036854775807 + (i - 2)",
  "(i * 7919) % 10007",
];

const among = (items) => fc.constantFrom(...items);
const column = fc.record({
  type: among(TYPES),
  constraint: among([...CONSTRAINTS, ...GENERATED]),
  value: among(VALUES),
});
/** A blob is about `pages` pages and `share` of one more, less up to 75 bytes. That is where its layout changes. */
const insert = fc.record({
  rows: fc.integer({ min: 1, max: 150 }),
  rowid: among(ROWIDS),
  pages: among([0, 0, 0, 1, 2]),
  share: among([0, 0, 0.125, 0.5, 1]),
  nulls: among([3, 50, 1000]),
});
const step = fc.oneof(
  { weight: 4, arbitrary: insert },
  fc.record({ sql: fc.integer({ min: 2, max: 5 }).map((every) => `delete from t where _rowid_ % ${every} = 0`) }),
  fc.record({ sql: fc.nat(3000).map((size) => `update t set v = bytes(${size}) where _rowid_ % 3 = 1`) }),
  fc.record({ added: among(ADDED) }),
  fc.record({
    sql: among(["vacuum", "pragma incremental_vacuum", "pragma wal_checkpoint(restart)", "pragma wal_checkpoint"]),
  }),
);
const database = fc.record({
  pageSize: among([512, 512, 1024, 4096, 65536]),
  reserved: among([0, 0, 8, 31]),
  encoding: among(["utf-8", "utf-8", "utf-16le", "utf-16be"]),
  autoVacuum: among(["none", "full", "incremental"]),
  /** In WAL mode, the share of the log that the copy has. */
  log: among([undefined, undefined, 1, 1, 0.9, 0.5]),
  key: among(KEYS),
  names: fc.shuffledSubarray(NAMES, { minLength: 4, maxLength: 4 }),
  columns: fc.array(column, { maxLength: 4 }),
  blobAt: fc.nat(4),
  steps: fc.array(step, { minLength: 1, maxLength: 7 }),
  batch: fc.integer({ min: 7, max: 300 }),
});

/** Bytes that differ along a cell and between rows, and are the same in each run. */
const bytesOf = (size) => `substr((select noise from source), 1 + _rowid_ % 89 + 89, max(0, ${size}))`;
const NOISE = Buffer.from(Array.from({ length: 200_000 }, (_, at) => Math.imul(at, 2654435761) >>> 24));

function fill(db, { pageSize, reserved, key: [key, keyConstraint], names, columns, blobAt, steps }) {
  const declared = columns.map(({ type, constraint }, place) => `${names[place]} ${type} ${constraint}`);
  db.exec(`create table t(${[key, ...declared.toSpliced(blobAt, 0, "v")].filter(Boolean)} ${keyConstraint})`);
  db.exec("create temp table source(noise)");
  db.prepare("insert into source values (?)").run([NOISE]);
  const written = columns.flatMap(({ constraint, value }, place) =>
    GENERATED.includes(constraint) ? [] : [[names[place], value]],
  );
  const usable = pageSize - reserved;
  for (const [place, { sql, added, rows, rowid, pages, share, nulls }] of steps.entries()) {
    if (added !== undefined) db.exec(`alter table t add added${place} ${added}`);
    else if (sql) db.exec(sql.replace(/bytes\((\d+)\)/, (_, size) => bytesOf(size)));
    else {
      const size = `${Math.floor(pages * (usable - 4) + share * usable) - 75} + i % 100`;
      const blob = `iif(i % ${nulls}, ${bytesOf(size).replace("_rowid_", "i")}, null)`;
      db.exec(`with recursive n(i) as (select 1 union all select i + 1 from n where i < ${Math.min(rows, 2e6 / pageSize)})
        insert or replace into t(_rowid_, v ${written.map(([name]) => `, ${name}`).join("")})
        select ${rowid}, ${blob} ${written.map(([, value]) => `, ${value}`).join("")} from n`);
    }
  }
}

function check(plan, folder) {
  const [path, copyPath] = [join(folder, "made.db"), join(folder, "copy.db")];
  const settings = `pragma page_size = ${plan.pageSize}; pragma auto_vacuum = ${plan.autoVacuum};`;
  const empty = new Database(path);
  empty.exec(`${settings} pragma user_version = 1`);
  empty.close();
  writeFileSync(path, reserveBytes(readFileSync(path), plan.reserved));
  const db = new Database(path);
  db.exec(`pragma encoding = '${plan.encoding}'; pragma synchronous = off; pragma foreign_keys = off`);
  db.exec(`pragma journal_mode = ${plan.log ? "wal" : "memory"}`);
  fill(db, plan);
  const main = readFileSync(path);
  const log = existsSync(`${path}-wal`) ? readFileSync(`${path}-wal`) : null;
  // A log that was in part written back, and is then cut, leaves a database that is no version of itself.
  const isWrittenBack = plan.steps.some(({ sql }) => sql === "pragma wal_checkpoint" || sql?.includes("restart"));
  const wal = log?.subarray(0, isWrittenBack ? log.length : Math.floor(plan.log * log.length)) ?? null;
  const { encoding } = db.prepare("pragma encoding").get();
  db.close();
  assert.deepEqual([main[20], encoding.toLowerCase()], [plan.reserved, plan.encoding]);

  writeFileSync(copyPath, main);
  if (wal) writeFileSync(`${copyPath}-wal`, wal);
  const copy = new Database(copyPath);
  try {
    agreeWithSqlite(sqliteFile(main, { wal }), copy, { backend: "wasm" }, plan.batch);
    agreeWithSqlite(sqliteFile(readerOf(main), { wal: wal && readerOf(wal) }), copy, { backend: "js" }, plan.batch);
  } finally {
    copy.close();
  }
}

/** It waits after each database, since libsql closes a file only once the event loop turns. */
export function checkSqliteFiles(numRuns, seed) {
  const property = fc.asyncProperty(database, async (plan) => {
    const folder = mkdtempSync(join(tmpdir(), "blobcodec-"));
    try {
      check(plan, folder);
    } finally {
      await new Promise(setImmediate);
      removeFolder(folder);
    }
  });
  return fc.assert(property, { numRuns, seed });
}
