// Conditions and repeated keys in the table readers: what they give, and how much work they make SQLite do.
import { expect } from "vitest";
import { readBatches, readColumn, readTable } from "../../src/entries/sqlite.js";
import { codec } from "../../src/index.js";
import { bothBackends } from "../support/backends.js";
import { fails } from "../support/bytes.js";
import { rowByRow, watching } from "./sqlite-reads.js";
import { filledDatabase } from "./sqlite-tables.js";

const numbered = (rows, values) =>
  `with recursive n(i) as (select 1 union all select i + 1 from n where i < ${rows}) insert into t select ${values} from n`;

/** A schema, its rows, the key, the order that results, and conditions. */
export const SHAPES = [
  [
    "create table t (id integer primary key, tag, v); create index by_tag on t (tag)",
    "i, i % 2, x'01'",
    undefined,
    "id",
    ["id > 10", "id between 10 and 1e9", "id < 5 or id > 9", "tag = 1"],
  ],
  [
    "create table t (series, id, v, primary key (series, id)) without rowid",
    "i / 1500, i, x'01'",
    "series",
    "series, id",
    ["1", "series >= 0", "series = 0 and id > 5"],
  ],
  [
    "create table t (id, at, tag, v); create index by_at on t (at); create index by_tag on t (tag)",
    "i, (i * 7919 % 16001) / 3600, i % 2, x'01'",
    "at",
    "at, rowid",
    ["1", "at > 0", "tag = 1"],
  ],
  [
    "create table t (id, name text unique, tag, v); create index by_tag on t (tag)",
    "i, 'n' || (i * 7919 % 16001), i % 2, x'01'",
    "name",
    "name",
    ["name > 'n1'", "name between 'n1' and 'z'", "tag = 1"],
  ],
].map(([schema, values, key, order, conditions]) => ({
  withRows: (rows) => `${schema}; ${numbered(rows, values)}`,
  key,
  order,
  conditions,
}));

export function sqliteConditionCases(driver, open) {
  const database = (...args) => filledDatabase(open, ...args);

  bothBackends(`conditions on ${driver}`, (o, test) => {
    test("give the rows of the plain query, in batches of any key", () => {
      for (const { withRows, key, order, conditions } of SHAPES) {
        const db = database(withRows(3000));
        for (const where of conditions) {
          const batches = readBatches(db, {
            ...o,
            table: "t",
            fields: { id: "value", v: "u8" },
            key,
            where,
            rows: 130,
          });
          const expected = rowByRow(db, `select id from t where ${where} order by ${order}`).flat();
          expect([...batches].flatMap(({ id }) => id)).toEqual(expected);
        }
      }
    });

    // Older versions of node:sqlite have no FTS5.
    if (driver !== "node:sqlite")
      test("keep their meaning in every batch of a view over a full-text table", () => {
        const db = database(`create table t (id integer primary key, v); ${numbered(400, "i, x'01'")}`);
        db.exec(`create virtual table f using fts5 (body);
        insert into f (rowid, body) select id, iif(id % 2, 'red apple', 'green pear') from t;
        create view w as select id, v, body, f from t join f on f.rowid = id`);
        const odd = Array.from({ length: 200 }, (_, row) => 2 * row + 1);
        const options = { ...o, table: "w", key: "id", fields: { id: "value", v: "u8" }, rows: 10 };
        for (const where of ["f = 'apple'", "body match 'apple'"])
          expect([...readBatches(db, { ...options, where })].flatMap(({ id }) => id)).toEqual(odd);
      });

    test("get their own parameters in every batch, however those are written", () => {
      const db =
        database(`create table t (id integer primary key, name, v); ${numbered(60, "i, 'n' || (i / 4 + 10), x'01'")};
        create view w as select * from t`);
      const expected = rowByRow(db, "select id from t where id > 5 and id % 3 <> 1").flat();
      const conditions = [
        ["id > ? and '?' <> ':a' and id % ? <> ?", [5, 3, 1]],
        ["id > :a and id % @b <> $c and :a", { a: 5, b: 3, c: 1 }],
        // Of these drivers, only libsql takes a list for placeholders that have numbers or names.
        ...(driver.startsWith("libsql")
          ? [
              ["id % ?2 <> ?3 and id > ?1", [5, 3, 1]],
              ["id > :a and :a and id % ? <> :c and ? is null", [5, 3, 1]],
            ]
          : []),
      ];
      for (const [where, params] of conditions) {
        for (const way of [{ table: "t" }, { table: "t", key: "name" }, { table: "w", key: "name" }]) {
          const batches = readBatches(db, { ...o, ...way, fields: { id: "value", v: "u8" }, where, params, rows: 3 });
          expect([...batches].flatMap(({ id }) => id).sort((a, b) => a - b)).toEqual(expected);
        }
      }
    });

    test("fail on a mistyped column, and do not take it for a name of ours", () => {
      const db = database(`create table t (id integer primary key, name, v); ${numbered(40, "i, i, x'01'")}`);
      const ours = new Set();
      const watched = watching(db, {
        onRow: (row) => Object.keys(row).map((name) => ours.add(name.replace(/^\W/, ""))),
      });
      for (const key of [undefined, "name"]) {
        const read = (where) => readTable(watched, { ...o, table: "t", fields: { v: "u8" }, key, where });
        expect(read("id % 2").v.length).toBe(20);
        expect(ours.size).toBeGreaterThan(0);
        for (const name of [...ours].filter((name) => /^[a-z]\w*$/.test(name) && !["id", "name"].includes(name)))
          expect(() => read(`[${name}] > 1`)).toThrow(/no such column/);
      }
    });

    test("work beside tables that have the names of SQLite's functions, and inside them", () => {
      for (const name of ["json_each", "temp.JSON_EACH", "pragma_table_list", "pragma_table_xinfo", "endless"]) {
        const db = database(
          `create table t (value, v); ${numbered(40, "i, x'01'")}; create table ${name} as select * from t`,
        );
        for (const table of ["t", name.replace("temp.", "")])
          expect(readColumn(db, { ...o, table, column: "v", format: "u8", where: "value % 2" }).length).toBe(20);
      }
    });

    test("run once for a whole table", () => {
      const db = database(`create table t (v); ${numbered(5000, "x'01'")}`);
      const where = "rowid in (select rowid from t order by random() limit 3000)";
      expect(readTable(db, { ...o, table: "t", fields: { v: "u8" }, where }).v.length).toBe(3000);
    });
  });

  bothBackends(`a bad row on ${driver}`, (o, test) => {
    const damaged = () =>
      database(`create table t (id integer primary key, name text, a, b); ${numbered(6000, "3 * i, 'n' || (i + 10000), x'0000000000000001', x'01'")};
        update t set a = x'7fffffffffffffff' where id = 15000; update t set a = x'00' where id = 17997;
        update t set a = x'c2a0' || x'0040' where id = 18000`);

    test("has its key, whether it is thrown or reported", () => {
      const db = damaged();
      for (const [key, keys] of [
        [undefined, [15_000, 17_997, 18_000]],
        ["name", ["n15000", "n15999", "n16000"]],
      ]) {
        const read = (more) => ({ ...o, table: "t", key, fields: { a: codec("i64be", { as: "f64", ...more }) } });
        fails(() => readTable(db, read()), "OUT_OF_RANGE", { row: 4999, key: keys[0] });
        const bad = [];
        const onBadRow = ({ row, key, code }) => bad.push([row, key, code]);
        const batches = [...readBatches(db, { ...read({ onBadRow }), rows: 2500 })];
        expect(bad).toEqual([
          [4999, keys[0], "OUT_OF_RANGE"],
          [5998, keys[1], "BAD_LENGTH"],
          [5999, keys[2], "BAD_INPUT"],
        ]);
        expect(batches.map(({ a }) => [a.length, a.values.length])).toEqual([
          [2500, 2500],
          [2500, 2499],
          [1000, 998],
        ]);
      }
    });

    test("is the earliest of all fields", () => {
      const db = damaged();
      db.exec("update t set b = 7 where id = 14997");
      for (const key of [undefined, "name"]) {
        const fields = { a: codec("i64be", { as: "f64" }), b: "u8" };
        fails(() => readTable(db, { ...o, table: "t", key, fields }), "BAD_INPUT", { row: 4998, message: /field b/ });
      }
    });
  });
}
