// What a read gave, and what the driver handed over.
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

/** The same handle, which calls `onRun` when a statement starts, and gives `onRow` each row before the reader has it. */
export const watching = (db, { onRun = () => {}, onRow = (_) => {} }) => ({
  prepare(sql) {
    const statement = db.prepare(sql);
    const iterate = statement.iterate.bind(statement);
    statement.iterate = (...params) => {
      onRun();
      const rows = iterate(...params);
      const next = () => {
        const step = rows.next();
        if (!step.done) onRow(step.value);
        return step;
      };
      return { next, return: rows.return?.bind(rows) };
    };
    statement.all = (...params) => {
      onRun();
      const rows = [...iterate(...params)];
      for (const row of rows) onRow(row);
      return rows;
    };
    return statement;
  },
});

/** A driver's row's blobs, each with its name. */
export const blobsIn = (row) =>
  Object.entries(row).flatMap(([name, value]) => (value?.byteLength ? [[name, new Uint8Array(value)]] : []));
