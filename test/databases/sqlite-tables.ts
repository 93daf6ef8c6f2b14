import { copyFileSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { randomBytes, seeded } from "../support/bytes.js";
import { onTestFinished } from "../support/clean-up.js";
import { removeFolder } from "../support/folders.js";

export function temporaryFile() {
  const folder = mkdtempSync(join(tmpdir(), "blobcodec-"));
  onTestFinished(() => removeFolder(folder));
  return join(folder, "t.db");
}

export function filledDatabase(open, schema, rows = [], file = ":memory:") {
  const db = open(file);
  onTestFinished(() => db.close());
  if (schema) db.exec(schema);
  const insert = rows.length > 0 && db.prepare("insert into t (k, v) values (?, ?)");
  (insert.safeIntegers ?? insert.setReadBigInts)?.call(insert, true);
  // node:sqlite binds NULL for bytes that have no memory behind them.
  const bindable = (value) => (value?.byteLength === 0 ? new Uint8Array(new ArrayBuffer(1), 0, 0) : value);
  db.exec("begin");
  for (const row of rows) insert.run(...row.map(bindable));
  db.exec("commit");
  return db;
}

/** Cells of every size, from NULL and empty to larger than a page, under sparse keys. */
export function variedRows(count) {
  const random = seeded(count);
  const size = (row) =>
    row % 997 === 500 ? 300_000 : row % 101 === 0 ? 16_380 + (row % 9) : Math.floor(random() * 20);
  return Array.from({ length: count }, (_, row) => [
    BigInt(7 * row - 5000),
    random() < 0.1 ? null : randomBytes(size(row), row),
  ]);
}

export const TABLE = "create table t (k integer primary key, v blob)";

/** Replaces a text in a database's file with another of its length, since most drivers guard the schema. */
export function rewriteFile(file, text, replacement) {
  writeFileSync(file, readFileSync(file, "latin1").replaceAll(text, replacement), "latin1");
}

/** A database of `schema`, as it is after `rewriteFile`. */
export function rewrittenDatabase(open, schema, ...change) {
  const [made, copy] = [temporaryFile(), temporaryFile()];
  filledDatabase(open, schema, [], made);
  copyFileSync(made, copy);
  rewriteFile(copy, ...change);
  return filledDatabase(open, "", [], copy);
}

/** Puts half of a character of UTF-8 for each QQ. */
export const SPOILT_NAMES = ["QQ", "\xe9\x80"];
