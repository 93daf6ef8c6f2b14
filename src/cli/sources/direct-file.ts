// A database that a driver holds open, read a second time without the driver.
import { existsSync, fstatSync, openSync, readSync } from "node:fs";
import { type SqliteFile, type SqliteFileReader, sqliteFile } from "blobcodec/sqlite";

export function directFile(path: string): SqliteFile {
  const wal = `${path}-wal`;
  return sqliteFile(readerOf(path), { wal: existsSync(wal) ? readerOf(wal) : null });
}

/** It is never closed: closing any descriptor of a file drops all of this process's locks on it, and so the driver's. */
function readerOf(path: string): SqliteFileReader {
  const descriptor = openSync(path, "r");
  return {
    size: fstatSync(descriptor).size,
    read: (into, position) => readSync(descriptor, into, 0, into.length, position),
  };
}
