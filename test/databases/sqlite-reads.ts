// What a read gave, and which queries it ran.
import { hex } from "../support/bytes.js";

export const listed = (column) => [...column].map((cell, row) => [column.keys[row], cell && hex(cell)]);

/** A query's rows as arrays, with blobs in hex, through any driver. */
export function rowByRow(db, sql, ...params) {
  const statement = db.prepare(sql);
  (statement.safeIntegers ?? statement.setReadBigInts).call(statement, true);
  const plain = (value) => {
    if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : value;
    return value?.byteLength === undefined ? value : hex(new Uint8Array(value));
  };
  return statement.all(...params).map((row) => Object.values(row).map(plain));
}

/** The same handle, with its SQL recorded in `seen`. */
export const intercepted = (db, seen) => ({ prepare: (sql) => seen.push(sql) && db.prepare(sql) });

/** The same handle, which tells `see` the SQL and the rows each time that a statement is run to its end. */
export const watching = (db, see) => ({
  prepare(sql) {
    const statement = db.prepare(sql);
    const all = statement.all.bind(statement);
    statement.all = (...params) => {
      const rows = all(...params);
      see(sql, rows);
      return rows;
    };
    return statement;
  },
});

/** The same handle, which tells `see` the SQL each time that a statement starts. */
export const beforeEachRun = (db, see) => ({
  prepare(sql) {
    const statement = db.prepare(sql);
    for (const name of ["all", "iterate"]) {
      const run = statement[name].bind(statement);
      statement[name] = (...params) => {
        see(sql);
        return run(...params);
      };
    }
    return statement;
  },
});

export const isRowByRow = (sql) => / as "#key0".* as "#cell0"/.test(sql);
export const isPage = (sql) => /^\s*select\s+cast\(group_concat/.test(sql);
