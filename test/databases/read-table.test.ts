import Database from "libsql";
import { expect, vi } from "vitest";
import { readBatches } from "../../src/entries/sqlite.js";
import { bothBackends } from "../support/backends.js";
import { sqliteConditionCases } from "./sqlite-condition-cases.js";
import { filledDatabase } from "./sqlite-tables.js";
import { sqliteTextCases } from "./sqlite-text-cases.js";
import { readTableCases } from "./table-cases.js";

for (const cases of [readTableCases, sqliteTextCases, sqliteConditionCases])
  cases("libsql", (file) => new Database(file));

// libsql frees no statement until the event loop turns.
bothBackends("readBatches on libsql", (o, test) => {
  test("prepares no more statements for many batches than for a few", () => {
    const rows = Array.from({ length: 400 }, (_, row) => [`name ${row % 90}`, Buffer.of(row)]);
    const schema = "create table t (k, v); create view w as select * from t";
    const db = filledDatabase((file) => new Database(file), schema, rows);
    const prepare = vi.spyOn(db, "prepare");
    for (const way of [{ table: "t" }, { table: "t", key: "k" }, { table: "w", key: "k" }]) {
      for (const filter of [{}, { where: "k > ?", params: [""] }, { where: "k > :k", params: { k: "" } }]) {
        const [few, many] = [20, 5].map((size) => {
          prepare.mockClear();
          const batches = [...readBatches(db, { ...o, ...way, ...filter, fields: { v: "u8" }, rows: size })];
          expect(batches.length).toBe(400 / size);
          return prepare.mock.calls.length;
        });
        expect(many).toBeLessThanOrEqual(few);
      }
    }
  });
});
