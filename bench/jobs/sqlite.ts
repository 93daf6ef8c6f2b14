import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { decodeRows } from "blobcodec";
import { readBatches, readColumn, readTable } from "blobcodec/sqlite";
import { type Contest, doubles, type Job, sliced } from "../job.js";
import { driver } from "./driver.js";

// biome-ignore lint/suspicious/noExplicitAny: the drivers are in a package that may not be installed
type Database = any;

interface Table {
  rows: number;
  /** Doubles in a row. */
  width: number;
  through?: "better-sqlite3" | "libsql";
}

/** better-sqlite3 is compiled for one version of Node. On another, that version's own driver stands in. */
function databaseOf(name: string): Database {
  const Database = driver(name);
  try {
    new Database(":memory:").close();
    return Database;
  } catch {
    return driver("node:sqlite").DatabaseSync;
  }
}

/** A query that gives its one column in the driver's quickest form. */
function cellsOf(db: Database, query: string) {
  const select = db.prepare(query);
  select.setReturnArrays?.(true);
  return select.pluck?.() ?? select;
}

/** `node:sqlite` gives an array a row. libsql's `iterate` gives an object, with an ArrayBuffer. */
const bytesIn = (row: Database): Uint8Array => (row instanceof Uint8Array ? row : (row[0] ?? new Uint8Array(row.v)));

/** A file with the cells in the column `v` of the table `t`, and of the view `w`. */
export async function openTable(through: string, cells: Iterable<Uint8Array>) {
  const Database = databaseOf(through);
  const folder = mkdtempSync(join(tmpdir(), "blobcodec-"));
  const file = join(folder, "bench.db");
  const db = new Database(file);
  db.exec("pragma synchronous = off; create table t (name text, v blob); create view w as select rowid as k, v from t");
  const insert = db.prepare("insert into t values (?, ?)");
  let row = 0;
  db.exec("begin");
  for (const cell of cells) insert.run(`row ${row++}`, cell);
  db.exec("commit");
  const select = cellsOf(db, "select v from t");
  return {
    db,
    file,
    allCells: (): Buffer[] => (select.pluck ? select.all() : select.all().map(bytesIn)),
    close(): void {
      db.close();
      rmSync(folder, { recursive: true });
    },
  };
}

function reading(name: string, table: Table, contestants: (db: Database, size: number) => Contest["contestants"]): Job {
  const { rows, width, through = "better-sqlite3" } = table;
  return {
    name: `${name}, ${width.toLocaleString("en")} a row`,
    sizes: [8 * rows * width],
    modes: ["fresh"],
    async prepare(size) {
      const all = doubles(size);
      const cells = Array.from({ length: rows }, (_, row) => all.subarray(8 * width * row, 8 * width * (row + 1)));
      const { db, close } = await openTable(through, cells);
      return { contestants: contestants(db, size), close };
    },
  };
}

/** The best that one's own code can do, and it is told the size. */
function intoOneArray(db: Database, size: number, query = "select v from t"): Contest["contestants"] {
  const select = cellsOf(db, query);
  const iterate = (): Uint8Array => {
    const all = new Uint8Array(size);
    let at = 0;
    for (const cell of select.iterate()) {
      const bytes = bytesIn(cell);
      all.set(bytes, at);
      at += bytes.length;
    }
    return all;
  };
  return { "iterate() into one array": iterate };
}

const COLUMN = { table: "t", column: "v", format: "f64le" } as const;
const TABLE = { table: "t", fields: { name: "value", v: "f64le" } } as const;

function column(table: Table): Job {
  return reading("readColumn", table, (db, size) => {
    const select = cellsOf(db, "select v from t");
    return {
      auto: () => readColumn(db, COLUMN),
      ...intoOneArray(db, size),
      ...(table.width <= 200 && {
        "pluck().all(), slices": () => select.all().map((row: Database) => sliced(bytesIn(row))),
      }),
    };
  });
}

function neighbours(table: Table): Job[] {
  return [
    reading("readColumn of nine rows in ten", table, (db, size) => ({
      auto: () => readColumn(db, { ...COLUMN, where: "rowid % 10" }),
      ...intoOneArray(db, 0.9 * size, "select v from t where rowid % 10"),
    })),
    reading("readColumn of a view", table, (db, size) => ({
      auto: () => readColumn(db, { ...COLUMN, table: "w", key: "k" }),
      ...intoOneArray(db, size, "select v from w order by k"),
    })),
    reading("readColumn on libsql", { ...table, through: "libsql" }, (db, size) => ({
      auto: () => readColumn(db, COLUMN),
      ...intoOneArray(db, size),
    })),
    reading("readTable", table, (db) => {
      const select = db.prepare("select name, v from t");
      const all = () => {
        const rows: { name: string; v: Buffer }[] = select.all();
        return { name: rows.map(({ name }) => name), v: Buffer.concat(rows.map(({ v }) => v)) };
      };
      return { auto: () => readTable(db, TABLE), "all(), Buffer.concat": all };
    }),
    reading("readBatches of 1,000", table, (db) => {
      const select = db.prepare("select rowid, name, v from t where rowid > ? order by rowid limit 1000");
      const byHand = () => {
        const batches = [];
        for (
          let rows: { rowid: number; name: string; v: Buffer }[] = select.all(0);
          rows.length > 0;
          rows = select.all(rows[rows.length - 1].rowid)
        ) {
          batches.push({ name: rows.map(({ name }) => name), v: Buffer.concat(rows.map(({ v }) => v)) });
        }
        return batches;
      };
      return { auto: () => [...readBatches(db, { ...TABLE, rows: 1000 })], "all(), Buffer.concat": byHand };
    }),
  ];
}

/** The readers prepare their statements in each call, and a server prepares its own once. */
function fewRows(rows: number): Job {
  return reading(`readTable of ${rows} rows`, { rows, width: 192 }, (db) => {
    const select = db.prepare("select name, v from t where rowid <= ?");
    return {
      auto: () => readTable(db, { ...TABLE, where: "rowid <= ?", params: [rows] }),
      "prepared query, decodeRows": () => decodeRows(select.all(rows), TABLE.fields),
    };
  });
}

export const SQLITE_JOBS: Job[] = [
  column({ rows: 200_000, width: 8 }),
  column({ rows: 50_000, width: 200 }),
  column({ rows: 10_000, width: 768 }),
  column({ rows: 400, width: 20_000 }),
  ...neighbours({ rows: 50_000, width: 8 }),
  ...neighbours({ rows: 4000, width: 768 }),
  ...[5, 500].map(fewRows),
];
