// Each byte of a small database and of its log is damaged, and each is cut at every length.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import Database from "libsql";
import { expect, it } from "vitest";
import { readColumn, readTable, type SqliteFile, sqliteFile } from "../../src/entries/sqlite.js";
import { temporaryFile } from "../databases/sqlite-tables.js";
import { hex } from "../support/bytes.js";
import { kernelCalls } from "../support/count-kernel-calls.js";

const SQL = `create table t(id integer primary key, name text, v blob, level real);
  with recursive n(i) as (select 1 union all select i + 1 from n where i < 40)
  insert into t select 100 * i, 'row ' || i, iif(i % 9, zeroblob(iif(i % 19, i, 1300)), null), i / 3.0 from n;
  alter table t add late default 7`;
const FIELDS = { id: "value", name: "value", v: "u8", level: "value", late: "value" };

function filesOf(mode, ...commits) {
  const path = temporaryFile();
  const db = new Database(path);
  db.exec(`pragma page_size = 512; pragma journal_mode = ${mode}`);
  for (const sql of commits) db.exec(sql);
  return [readFileSync(path), mode === "wal" ? readFileSync(`${path}-wal`) : null];
}

/** The same on both backends: the values as text, or an error that names its cause. */
function outcomeOf(main, wal) {
  let file: SqliteFile | undefined;
  const [wasm, js] = ["wasm", "js"].map((backend) => {
    try {
      file ??= sqliteFile(main, { wal });
      const { v, ...others } = readTable(file, { backend, table: "t", fields: FIELDS });
      const alone = readColumn(file, { backend, table: "t", column: "v", format: "u8", onBadRow() {} });
      assert(Math.max(v.values.length, alone.values.length) < main.length + (wal?.length ?? 0));
      return [...Object.values(others), hex(v.values), v.offsets, hex(alone.values), alone.keys].join("|");
    } catch (error) {
      const isClear =
        error.name === "BlobError" || /needs a driver|^(table|A field's name) must be/.test(error.message);
      if (!isClear) throw error;
      return `${error.name}: ${error.message}`;
    }
  });
  assert.equal(wasm, js);
  return wasm;
}

it("gives values or a clear error for any damaged byte, and allocates no more than the file holds", () => {
  const [main] = filesOf("delete", SQL);
  const { allocUnsafeSlow } = Buffer;
  let largest = 0;
  Buffer.allocUnsafeSlow = (size) => {
    largest = Math.max(largest, size);
    return allocUnsafeSlow(size);
  };
  const before = kernelCalls.count;
  const faults = new Set();
  for (let at = 0; at < main.length; at++) {
    for (const byte of new Set([0, 0xff, main[at] ^ 1, main[at] ^ 0x80, main[at] + 2])) {
      if (byte === main[at]) continue;
      const damaged = Buffer.from(main).fill(byte, at, at + 1);
      faults.add(/damaged: page \d+ (\D+)/.exec(outcomeOf(damaged, null))?.[1].trim());
    }
  }
  Buffer.allocUnsafeSlow = allocUnsafeSlow;
  expect(largest).toBeLessThanOrEqual(main.length);
  expect(kernelCalls.count).toBeGreaterThan(before);
  const expected = [
    "is used twice.",
    "leads to page",
    "is of kind",
    "claims",
    "has rowids out of order.",
    "has no room for its cell",
  ];
  expect([...faults]).toEqual(expect.arrayContaining(expected));
});

it("refuses a database that is cut at any length", () => {
  const [main] = filesOf("delete", SQL);
  for (let size = 1; size < main.length; size++)
    expect(outcomeOf(main.subarray(0, size), null)).toMatch(/truncated.*page \d/);
});

it("reads a log that is damaged or cut anywhere as SQLite does", async () => {
  const [main, wal] = filesOf(
    "wal",
    SQL,
    "delete from t where id % 300 = 0",
    "update t set v = x'0102' where id < 900",
  );
  /** By the number of whole, undamaged frames. */
  const expected = [];
  for (let size = 32; size <= wal.length; size += 24 + 512) {
    const path = temporaryFile();
    writeFileSync(path, main);
    writeFileSync(`${path}-wal`, wal.subarray(0, size));
    new Database(path).exec("pragma wal_checkpoint(truncate)");
    expected.push(outcomeOf(readFileSync(path), null));
  }
  expect(new Set(expected).size).toBeGreaterThanOrEqual(4);
  for (let at = 0; at < wal.length; at++) {
    const frames = Math.max(0, Math.floor((at - 32) / (24 + 512)));
    expect(outcomeOf(main, wal.subarray(0, at))).toBe(expected[frames]);
    expect(outcomeOf(main, Buffer.from(wal).fill(wal[at] ^ 0x10, at, at + 1))).toBe(expected[frames]);
  }
});
