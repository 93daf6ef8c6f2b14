// Needs 4.5 GB of disk.
import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import Database from "libsql";
import { expect, it } from "vitest";
import { readBatches, readColumn, sqliteFile } from "../../src/entries/sqlite.js";
import { temporaryFile } from "../databases/sqlite-tables.js";
import { kernelCalls } from "../support/count-kernel-calls.js";

it("reads a file past 4 GiB through a reader", () => {
  const path = temporaryFile();
  const db = new Database(path);
  const upTo = (count) => `with recursive n(i) as (select 1 union all select i + 1 from n where i < ${count})`;
  db.exec(`pragma journal_mode = off; pragma synchronous = off; create table large(v); create table last(v);
    ${upTo(4400)} insert into large select cast(zeroblob(1e6 - 8) || printf('%08d', i) as blob) from n;
    ${upTo(5000)} insert into last select randomblob(i * 2) from n`);
  const fd = openSync(path);
  const { size } = fstatSync(fd);
  expect(size).toBeGreaterThan(2 ** 32);
  const file = sqliteFile({ size, read: (into, position) => readSync(fd, into, 0, into.length, position) });
  for (const backend of ["js", "wasm"]) {
    const before = kernelCalls.count;
    const ends = [];
    for (const { v } of readBatches(file, { backend, table: "large", fields: { v: "u8" }, rows: 50 }))
      ends.push(...v.map((cell) => Number(Buffer.from(cell.subarray(1e6 - 8)).toString())));
    expect(ends).toEqual(Array.from({ length: 4400 }, (_, row) => row + 1));
    const { values } = readColumn(file, { backend, table: "last", column: "v", format: "u8" });
    expect(
      Buffer.concat(
        db
          .prepare("select v from last")
          .all()
          .map(({ v }) => new Uint8Array(v)),
      ).equals(values),
    ).toBe(true);
    expect(kernelCalls.count > before).toBe(backend === "wasm");
  }
  closeSync(fd);
});
