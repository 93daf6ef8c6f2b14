// A function at the start of each query's conditions counts the rows that SQLite looks at.
import Database from "better-sqlite3";
import { expect } from "vitest";
import { readBatches } from "../../src/entries/sqlite.js";
import { SHAPES } from "../databases/sqlite-condition-cases.js";
import { eachBackend } from "../support/backends.js";

eachBackend("readBatches", (o, test) => {
  for (const { sql, key, conditions } of SHAPES) {
    for (const condition of conditions) {
      test(`looks at each row a few times, by ${key ?? "rowid"} where ${condition}`, () => {
        const db = new Database(":memory:").exec(sql);
        let looks = 0;
        db.function("seen", (_) => Number(++looks > 0));
        const prepare = db.prepare.bind(db);
        db.prepare = (query) => prepare(query.replace('."t" where ', `$&seen(${key ?? "id"}) and `));
        // Starting over for each of these batches would take 100,000 looks or more.
        const batches = [
          ...readBatches(db, { ...o, table: "t", fields: { v: "u8" }, key, where: condition, rows: 10 }),
        ];
        expect(batches.length).toBeGreaterThan(100);
        expect(looks).toBeGreaterThan(1000);
        expect(looks).toBeLessThan(10 * 3000);
      });
    }
  }
});
