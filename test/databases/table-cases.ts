// The tests of readTable and readBatches, for each synchronous driver to run.
import { deflateSync } from "node:zlib";
import { expect } from "vitest";
import { zlib } from "../../src/entries/formats.js";
import { readBatches, readTable } from "../../src/entries/sqlite.js";
import { codec } from "../../src/index.js";
import { bothBackends } from "../support/backends.js";
import { fails, hex, randomBytes } from "../support/bytes.js";
import { rowByRow } from "./sqlite-reads.js";
import { filledDatabase, TABLE, temporaryFile, variedRows } from "./sqlite-tables.js";

const spelled = (column) => column.map((cell) => cell && hex(cell));
const selected = (db, sql) => rowByRow(db, sql).map(([cell]) => cell);

/** Keys of each kind that repeat, with neighbours that a careless cursor would take for them. */
const KEYS = [
  -(2n ** 63n),
  -1e300,
  0n,
  5e-324,
  0.1,
  0.1 + 2 ** -56,
  1 / 3,
  2n,
  2,
  2n ** 53n + 1n,
  2 ** 53,
  1e300,
  Infinity,
  "",
  "10",
  "a",
  "A",
  "a\0b",
  "it's",
  "é",
  Buffer.of(),
  Buffer.of(0),
];

export function readTableCases(driver, open) {
  const database = (...args) => filledDatabase(open, ...args);

  bothBackends(`readTable on ${driver}`, (o, test) => {
    for (const [kind, schema, key] of [
      ["a rowid table", TABLE],
      ["a WITHOUT ROWID table", `${TABLE} without rowid`, "k"],
    ]) {
      test(`gives each kind of field of ${kind} as a row-by-row read does`, () => {
        const db = database(schema, variedRows(2500));
        db.exec(`alter table t add name; alter table t add other;
          update t set other = unhex(printf('%08x', abs(k))), name = case abs(k) % 5 when 0 then null when 1 then 'é' || k when 2 then k / 7.0 when 3 then k end`);
        const fields = { name: "value", v: "u8", k: "value", other: codec("u32be", { length: 1, as: "f64" }) };
        for (const where of [undefined, "k % 3 = 0"]) {
          const table = readTable(db, { ...o, table: "t", key, where, fields });
          const column = (name) => selected(db, `select ${name} from t where ${where ?? 1} order by k`);
          expect(Object.keys(table)).toEqual(Object.keys(fields));
          expect([table.name, spelled(table.v), table.k, [...table.other.values]]).toEqual(
            ["name", "v", "k", "abs(k)"].map(column),
          );
        }
      });
    }

    test("reads even pages of several fields, the rowid, wrapped cells and exact integers", () => {
      const db = database(
        "create table t (k, v)",
        Array.from({ length: 9000 }, (_, row) => [randomBytes(4, row), randomBytes(24, row)]),
      );
      const table = readTable(db, { ...o, table: "t", fields: { rowid: "value", k: "u8", v: "u8" } });
      expect([table.rowid, spelled(table.k), spelled(table.v)]).toEqual(
        ["rowid", "k", "v"].map((name) => selected(db, `select ${name} from t`)),
      );
      const wide = database(
        "create table t (k, v)",
        [2n ** 53n - 1n, 2n ** 53n + 1n].map((k) => [k, deflateSync(Buffer.of(0, 7))]),
      );
      const { k, v } = readTable(wide, { ...o, table: "t", fields: { k: "value", v: zlib("u16be") } });
      expect([k, [...v.values]]).toEqual([
        [2 ** 53 - 1, 2n ** 53n + 1n],
        [7, 7],
      ]);
      expect(readTable(wide, { ...o, table: "t", fields: { k: "value" } })).toEqual({ k });
    });

    test("guards its cells, and names the row, key and field of a fault", () => {
      const rows = Array.from({ length: 9000 }, (_, row) => [
        row + 1,
        row === 8000 ? Buffer.from("0,0,192,63,0,0,0,192") : Buffer.alloc(20),
      ]);
      for (const schema of [TABLE, `${TABLE} without rowid`]) {
        const options = { ...o, table: "t", key: "k", fields: { v: "f32be" } };
        const fault = { row: 8000, message: /^row 8000 \(k 8001\), field v: .*bind a Buffer/ };
        fails(() => readTable(database(schema, rows), options), "BAD_INPUT", fault);
        fails(() => [...readBatches(database(schema, rows), { ...options, rows: 700 })], "BAD_INPUT", fault);
      }
    });

    test.early("names a mistake at once", () => {
      const db = database(TABLE);
      const options = { ...o, table: "t", fields: { v: "u8" } };
      expect(() => readTable(db, { ...options, fields: { w: "u8" } })).toThrow(/one of "k", "v"; got "w"/);
      expect(() => readTable(db, { ...options, fields: { v: "text" } })).toThrow(
        /Field v must be a format, a codec or "value"/,
      );
      expect(() => readTable(db, { ...options, as: "f32" })).toThrow(/option's name.*got "as"/);
      for (const rows of [undefined, 0, 1.5])
        expect(() => readBatches(db, { ...options, rows })).toThrow(/rows must be/);
      expect([...readBatches(db, { ...options, rows: 1 })]).toEqual([]);
    });
  });

  bothBackends(`readBatches on ${driver}`, (o, test) => {
    const rows = Array.from({ length: 4 * KEYS.length }, (_, row) => [
      KEYS[(7 * row) % KEYS.length],
      Buffer.of(row >> 1),
    ]);
    for (const [kind, schema, table = "t"] of [
      ["a table", "create table t (k, v)"],
      ["a table with an index that ignores case", "create table t (k collate nocase, v); create index i on t (k)"],
      ["a table whose key has numeric affinity", "create table t (k numeric, v)"],
      ["a UTF-16 table", "pragma encoding = 'UTF-16be'; create table t (k text, v)"],
      ["a WITHOUT ROWID table", "create table t (k, v, id default (random()), primary key (id, v)) without rowid"],
      [
        "a view",
        "create table t (k collate nocase, v); create view w as select k, v from t union all select k, v from t",
        "w",
      ],
      [
        "a view whose parts differ in affinity",
        "create table t (k integer, v); create table u (k text, v); insert into u values (2, x'f0'), (10, x'f1'); create view w as select * from t union all select * from u",
        "w",
      ],
      ["a plain view", "create table t (k, v); create view w as select * from t", "w"],
    ]) {
      test(`loses and repeats no row of ${kind} when keys repeat`, () => {
        const db = database(schema, rows);
        for (const size of [1, 2, 3, 7, 88, 1000]) {
          const batches = [
            ...readBatches(db, {
              ...o,
              table,
              key: "k",
              where: "v <> :v",
              params: { v: Buffer.of(9) },
              fields: { v: "u8" },
              rows: size,
            }),
          ];
          expect(batches.every(({ v }) => v.length > 0 && v.length <= size)).toBe(true);
          expect(batches.flatMap(({ v }) => spelled(v)).sort()).toEqual(
            selected(db, `select v from ${table} where v <> x'09' order by v`),
          );
        }
      });
    }

    test("equals readTable by rowid, to the largest one, and reports progress over all batches", () => {
      const db = database(TABLE, [...variedRows(1499), [2n ** 63n - 1n, Buffer.of(1)]]);
      for (const [size, where] of [[1], [500], [17, "k % 2"], [1e9]]) {
        const options = { ...o, table: "t", where, fields: { k: "value", v: "u8" } };
        const whole = readTable(db, options);
        let last: unknown;
        const batches = [...readBatches(db, { ...options, rows: size, onProgress: (progress) => (last = progress) })];
        expect([batches.flatMap(({ k }) => k), batches.flatMap(({ v }) => spelled(v))]).toEqual([
          whole.k,
          spelled(whole.v),
        ]);
        expect(last).toEqual({ rows: whole.k.length, bytes: whole.v.values.length });
      }
    });

    test("reads each row of a view once, while the caller changes the rows that it was given", () => {
      for (const [change, where] of [["v = x'ff'"], ["done = 1", "not done"]]) {
        const rows = [1, 1, 1, 1, 1, 2].map((key, row) => [key, Buffer.of(row)]);
        const db = database(
          "create table t (id integer primary key, k, v, done default 0); create view w as select * from t",
          rows,
        );
        const seen = [];
        for (const { id } of readBatches(db, {
          ...o,
          table: "w",
          key: "k",
          where,
          fields: { v: "u8", id: "value" },
          rows: 2,
        })) {
          seen.push(...id);
          db.exec(`update t set ${change} where id in (${id})`);
        }
        expect(seen.sort()).toEqual([1, 2, 3, 4, 5, 6]);
      }
    });

    test.early("refuses a NULL key, and a parameter that SQLite has no type for", () => {
      const db = database(
        "create table t (k, v); create view w as select * from t",
        [null, null, 1, 2].map((key) => [key, null]),
      );
      const options = { ...o, key: "k", fields: { v: "u8" } };
      for (const table of ["t", "w"]) {
        for (const rows of [1, 3, 9])
          fails(() => [...readBatches(db, { ...options, table, rows })], "BAD_INPUT", { message: /key k is null/ });
      }
      // The runtimes' own drivers may bind a boolean as 1 or 0.
      for (const param of [Symbol(), ...(driver.endsWith(":sqlite") ? [] : [true])])
        expect(() => readTable(db, { ...options, table: "t", where: "k = ?", params: [param] })).toThrow(TypeError);
    });

    test("reads the rows that another connection adds between batches", () => {
      for (const where of [undefined, "k > 0"]) {
        const file = temporaryFile();
        const db = database(`pragma journal_mode = wal; ${TABLE}; insert into t (v) values (x'01'), (x'02')`, [], file);
        const writer = database("", [], file);
        const seen = [];
        for (const { v } of readBatches(db, { ...o, table: "t", where, fields: { v: "u8" }, rows: 1 }))
          if (seen.push(...v.values) === 1) writer.exec("insert into t (v) values (x'03')");
        expect(seen).toEqual([1, 2, 3]);
      }
    });

    test("holds no lock between batches, and goes on after rows that were deleted", () => {
      for (const key of ["k", "v"]) {
        const file = temporaryFile();
        const db = database(
          TABLE,
          Array.from({ length: 900 }, (_, row) => [row, Buffer.of(row >> 8)]),
          file,
        );
        const writer = database("", [], file);
        const seen = [];
        for (const { k } of readBatches(db, { ...o, table: "t", key, fields: { k: "value", v: "u8" }, rows: 250 })) {
          seen.push(...k);
          writer.exec(`begin exclusive; delete from t where k in (${k}); commit`);
          db.exec("vacuum");
        }
        expect(seen).toEqual([...Array(900).keys()]);
      }
    });
  });
}
