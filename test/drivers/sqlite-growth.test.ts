// With a tiny cache, SQLite reads from its file whatever it looks at. Linux counts those reads.
import { readFileSync } from "node:fs";
import Database from "better-sqlite3";
import Libsql from "libsql";
import { expect } from "vitest";
import { readBatches } from "../../src/entries/sqlite.js";
import { SHAPES } from "../databases/sqlite-condition-cases.js";
import { filledDatabase, temporaryFile } from "../databases/sqlite-tables.js";
import { eachBackend } from "../support/backends.js";

const fileReads = () => Number(/syscr: (\d+)/.exec(readFileSync("/proc/thread-self/io", "latin1"))[1]);

for (const [driver, Driver] of Object.entries({ "better-sqlite3": Database, libsql: Libsql })) {
  eachBackend(`readBatches on ${driver}`, (o, test) => {
    function expectLinear(withRows, options) {
      const [few, many] = [2000, 16_000].map((rows) => {
        const schema = `pragma page_size = 512; pragma synchronous = off; ${withRows(rows)}; pragma cache_size = 16`;
        const db = filledDatabase((file) => new Driver(file), schema, [], temporaryFile());
        const before = fileReads();
        const batches = [...readBatches(db, { ...o, table: "t", fields: { v: "u8" }, rows: 40, ...options })];
        expect(batches.length).toBeGreaterThan(20);
        return fileReads() - before;
      });
      expect(few).toBeGreaterThan(20);
      // For eight times the rows, starting over in each batch would take about 64 times the reads.
      expect(many / few).toBeLessThan(20);
    }

    for (const { withRows, key, conditions } of SHAPES)
      for (const where of conditions)
        test(`takes linear time by ${key ?? "rowid"} where ${where}`, () => expectLinear(withRows, { key, where }));

    test("takes linear time in a view, whatever its table is named", () => {
      for (const name of ["COMPOUNDS", '"UNION ALL"', "MERGED"]) {
        const withRows = (rows) =>
          `${SHAPES[0].withRows(rows)}; alter table t rename to ${name}; create view t as select * from ${name}`;
        expectLinear(withRows, { key: "id" });
      }
    });
  });
}
