// Reads the database that install.ts has SQLite make for each consumer.
import { readBatches, readColumn, sqliteFile } from "blobcodec/sqlite";
import { DATABASE, ROWS, ROWS_BEFORE_WAL, WAL } from "./database.js";

export const [database, wal] = [DATABASE, WAL].map((text) => Uint8Array.from(atob(text), (char) => char.charCodeAt(0)));

const readerOf = (bytes) => ({
  size: bytes.length,
  read(into, position) {
    const part = bytes.subarray(position, position + into.length);
    into.set(part);
    return part.length;
  },
});

export function holds(file, backend, rows = ROWS) {
  const column = readColumn(file, { table: "t", column: "v", format: "f64be", backend });
  const batches = [...readBatches(file, { table: "t", fields: { v: "f64be" }, rows: 70, backend })];
  const spelled = (cells) => JSON.stringify(cells.map((cell) => cell && [...cell]));
  return [[...column], batches.flatMap(({ v }) => [...v])].every((cells) => spelled(cells) === spelled(rows));
}

export const fileChecks = (backend) => ({
  fileFromBytes: holds(sqliteFile(database, { wal }), backend),
  fileThroughReader: holds(sqliteFile(readerOf(database), { wal: readerOf(wal) }), backend),
  fileWithoutWal: holds(sqliteFile(database, { wal: null }), backend, ROWS_BEFORE_WAL),
});
