import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import Database from "libsql";
import { afterAll, describe, expect, it } from "vitest";
import { readTable } from "../../src/entries/sqlite.js";
import { bothBackends } from "../support/backends.js";
import { fails } from "../support/bytes.js";
import { inChild } from "../support/child.js";

const MIB = 2 ** 20;
const folder = mkdtempSync(join(tmpdir(), "blobcodec-"));
const file = join(folder, "t.db");
afterAll(() => rmSync(folder, { recursive: true }));
const db = new Database(file);
for (const [table, rows] of Object.entries({ usual: 200_000, tenfold: 2_000_000 })) {
  db.exec(`create table ${table} (v);
    with recursive n(i) as (select 1 union all select i + 1 from n where i < ${rows}) insert into ${table} select zeroblob(64) from n`);
}
// The sizes vary, so that the result cannot be allocated beforehand.
for (const [table, size] of Object.entries({ headed: "1000 + i % 7 * 8", planes: "1000000 + i % 7 * 8" })) {
  db.exec(`create table ${table} (v); with recursive n(i) as (select 1 union all select i + 1 from n where i < 3e7 / (${size}))
    insert into ${table} select zeroblob(${size}) from n`);
}
db.close();

describe.each(["wasm", "js"])("memory held while SQLite is read on %s", (backend) => {
  /** The most that was held, after a collection, at each call of `sample`, and at the end. */
  const held = (source) =>
    inChild(
      `import Database from "libsql";
      import { readBatches, readColumn } from "blobcodec/sqlite";
      import { sliced } from "blobcodec/formats";
      const db = new Database(${JSON.stringify(file)});
      const backend = "${backend}";
      const into = new Float64Array(8 * 200_000);
      const now = () => { gc(); gc(); const { heapUsed, arrayBuffers } = process.memoryUsage(); return heapUsed + arrayBuffers; };
      readColumn(db, { backend, table: "usual", column: "v", format: "f64be", where: "rowid < 9000" });
      let [before, most, calls] = [now(), 0, 0];
      const sample = () => { if (calls++ % 8 === 4) most = Math.max(most, now() - before); };
      ${source};
      console.log(most);`,
      // Compiling and sweeping on other threads would move the figures by a megabyte.
      ["--expose-gc", "--single-threaded"],
    );

  it("is the same for batches of a table ten times the size", () => {
    for (const where of ["", "rowid % 2"]) {
      const [usual, tenfold] = ["usual", "tenfold"].map((table) =>
        held(
          `for (const _ of readBatches(db, { backend, table: "${table}", where: "${where}", fields: { rowid: "value", v: "f64be" }, rows: 10_000 })) sample()`,
        ),
      );
      expect(usual).toBeGreaterThan(0);
      expect(usual).toBeLessThan(3 * MIB);
      expect(tenfold).toBeLessThan(usual + MIB);
    }
  });

  it("does not keep cells of which only a small part is wanted", () => {
    for (const [table, header] of Object.entries({ headed: 960, planes: 990_000 })) {
      const most = held(
        `readColumn(db, { backend, table: "${table}", column: "v", format: sliced("f64le", ${header}), onProgress: sample })`,
      );
      expect(most).toBeGreaterThan(0);
      expect(most).toBeLessThan(6 * MIB);
    }
  });

  it("has no second copy beside into, with or without a condition", () => {
    // The keys and offsets are part of the result, and their arrays double as they grow.
    const result = 200_000 * (12 + 8);
    for (const where of ["", "rowid > 0"]) {
      const most = held(
        `readColumn(db, { backend, table: "usual", column: "v", format: "f64be", where: "${where}", into, onProgress: sample })`,
      );
      expect(most).toBeGreaterThan(0);
      expect(most).toBeLessThan(result + MIB);
    }
  });
});

bothBackends("a connection", (o, test) => {
  test("reads as many fields as one query can hold, and refuses more", () => {
    const names = Array.from({ length: 1100 }, (_, field) => `c${field}`);
    const wide = new Database(":memory:");
    wide.exec(`create table t (${names}); insert into t values (${names.map(() => "x'07'")})`);
    const fieldsOf = (count) => Object.fromEntries(names.slice(0, count).map((name) => [name, "u8"]));
    const read = (count) => readTable(wide, { ...o, table: "t", fields: fieldsOf(count) });
    expect(Object.values(read(999)).map(({ values }) => values[0])).toEqual(Array(999).fill(7));
    for (const count of [1000, 1100]) fails(() => read(count), "TOO_LARGE", { message: /fewer fields/ });
  });
});
