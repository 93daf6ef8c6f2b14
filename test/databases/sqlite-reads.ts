// What a read gave, and which queries it ran.
import { hex } from "../support/bytes.js";

export const listed = (column) => [...column].map((cell, row) => [column.keys[row], cell && hex(cell)]);

export function rowByRow(db, sql, ...params) {
  const rows = db
    .prepare(sql)
    .safeIntegers()
    .raw()
    .all(...params);
  return rows.map(([key, cell]) => [
    typeof key === "bigint" && Number.isSafeInteger(Number(key)) ? Number(key) : key,
    cell && hex(cell),
  ]);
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

export const isRowByRow = (sql) => / as key0\b.* as cell0\b/.test(sql);
export const isPage = (sql) => /^\s*select\s+cast\(group_concat/.test(sql);
