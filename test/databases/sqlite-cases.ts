import { expect } from "vitest";
import { npy } from "../../src/entries/formats.js";
import { readColumn } from "../../src/entries/sqlite.js";
import { encode } from "../../src/index.js";
import { bothBackends } from "../support/backends.js";
import { fails, hex, randomBytes } from "../support/bytes.js";
import { pageCases } from "./sqlite-page-cases.js";
import { listed, rowByRow } from "./sqlite-reads.js";
import { filledDatabase, TABLE, temporaryFile, variedRows } from "./sqlite-tables.js";

/** `open(file)` gives a handle of the driver. */
export function readColumnCases(driver, open) {
  bothBackends(`readColumn on ${driver}`, (o, test) => defineCases(open, o, test));
  bothBackends(`the pages of readColumn on ${driver}`, (o, test) => pageCases(open, o, test));
}

function defineCases(open, o, test) {
  const database = (...args) => filledDatabase(open, ...args);
  const read = (db, more) => readColumn(db, { ...o, table: "t", column: "v", format: "u8", ...more });

  for (const [kind, schema, key] of [
    ["a rowid table", TABLE],
    ["a table read by its integer primary key", TABLE, "k"],
    ["a UTF-16le database", `pragma encoding = 'UTF-16le'; ${TABLE}`],
    ["a UTF-16be database", `pragma encoding = 'UTF-16be'; ${TABLE}`],
    ["a WITHOUT ROWID table", `${TABLE} without rowid`, "k"],
    ["a key that only looks like the rowid", "create table t (k integer primary key desc, v)", "k"],
    ["a column declared as text", "create table t (k integer primary key, v text)"],
    ["a temporary table that hides another", `${TABLE}; create temp table t (k integer primary key, v)`],
    ["an attached database", "attach ':memory:' as other; create table other.t (k integer primary key, v)"],
  ]) {
    test(`equals a row-by-row read of ${kind}`, () => {
      const extremes = [-(2n ** 63n), -(2n ** 53n), 2n ** 53n - 1n, 2n ** 53n + 1n, 2n ** 63n - 1n];
      const db = database(schema, [
        ...variedRows(2500),
        ...extremes.map((key) => [key, Buffer.from("00d8ff00", "hex")]),
      ]);
      expect(listed(read(db, { key }))).toEqual(rowByRow(db, "select k, v from t order by k"));
      const where = "k % 3 = ? or k > ? -- a comment";
      expect(listed(read(db, { key, where, params: [1, 9000] }))).toEqual(
        rowByRow(db, `select k, v from t where ${where}\n order by k`, 1, 9000),
      );
    });
  }

  test("keeps repeated, fractional and text keys, in a table and in a view", () => {
    const keys = ["b", 2n, "a,b", 1.5, "b", 2n, ""];
    const db = database(
      "create table t (k, v); create view w as select k, v from t",
      keys.map((key, row) => [key, Buffer.of(row)]),
    );
    expect(listed(read(db, { key: "k" }))).toEqual(rowByRow(db, "select k, v from t order by k, rowid"));
    expect(listed(read(db, { table: "w", key: "k" }))).toEqual(rowByRow(db, "select k, v from w order by k"));
    expect(() => read(db, { table: "w" })).toThrow(/w has no rowid, so key must be one of "k", "v"/);
  });

  test("quotes awkward names, and finds the rowid behind a column of that name", () => {
    const db = database(`create table "a ""b"".c" (rowid, "select", cell, size);
      insert into "a ""b"".c" values (9, x'01', 0, 0), (8, x'02', 0, 0)`);
    const names = { table: 'A "b".c', column: "SELECT" };
    expect(listed(read(db, names))).toEqual([
      [1, "01"],
      [2, "02"],
    ]);
    expect(listed(read(db, { ...names, key: "rowid" }))).toEqual([
      [8, "02"],
      [9, "01"],
    ]);
    expect(read(db, { ...names, where: "rowid = :id", params: { id: 8 } }).keys).toEqual([2]);
  });

  test("runs a condition once, so a random one still gives as many rows as it asks for", () => {
    const db = database(TABLE, variedRows(400));
    expect(read(db, { where: "k in (select k from t order by random() limit 100)" }).length).toBe(100);
  });

  test("takes formats with headers, text cells and the options of decode", () => {
    const blob = encode([1, 2], npy("i16"), o);
    const db = database(TABLE, [
      [1, blob],
      [2, hex(blob)],
    ]);
    const { values } = read(db, { format: npy("i16"), encoding: "hex", scale: 0.5, as: "f32", length: 2 });
    expect(values).toEqual(Float32Array.of(0.5, 1, 0.5, 1));
  });

  test.early("names the key of a cell that it cannot read", () => {
    for (const schema of [TABLE, `${TABLE} without rowid`]) {
      for (const [cell, code] of [
        ["abcd", "BAD_INPUT"],
        [12n, "BAD_INPUT"],
        [1.5, "BAD_INPUT"],
        [Buffer.of(1), "BAD_LENGTH"],
      ]) {
        const db = database(schema, [
          [5, Buffer.of(1, 2)],
          [2n ** 60n, cell],
        ]);
        fails(() => read(db, { key: "k", format: "u16le" }), code, { row: 1, message: /k 1152921504606846976/ });
        db.exec("drop table t");
      }
    }
    for (const key of [null, Buffer.of(1)]) {
      fails(() => read(database("create table t (k, v)", [[key, null]]), { key: "k" }), "BAD_INPUT", {
        message: /key k/,
      });
    }
  });

  test.early("reads empty tables, and lists the right names for a wrong one", () => {
    const db = database(TABLE);
    expect([read(db).length, read(db, { where: "0" }).keys]).toEqual([0, []]);
    db.exec("insert into t values (1, x''), (2, null)");
    expect(listed(read(db))).toEqual([
      [1, ""],
      [2, null],
    ]);
    expect(() => read(db, { table: "u" })).toThrow(/one of "t"; got "u"/);
    expect(() => read(db, { column: "w" })).toThrow(/one of "k", "v"; got "w"/);
    expect(() => read(db, { key: "w" })).toThrow(/"k", "v", "rowid"/);
    expect(() => read(db, { params: [1] })).toThrow(/where must be/);
    expect(() => read(db, { colunm: "v" })).toThrow(/colunm/);
    expect(() => read({})).toThrow(/better-sqlite3.*decodeRows/);
  });

  test("works inside the caller's transaction or iteration, and leaves both as they were", () => {
    const db = database(TABLE, [[1, Buffer.of(1)]]);
    db.exec("begin; insert into t values (2, x'02')");
    expect(read(db).keys).toEqual([1, 2]);
    fails(() => read(db, { length: 5 }), "BAD_LENGTH");
    db.exec("rollback");
    expect(Array.from(db.prepare("select k from t").iterate(), () => read(db).keys)).toEqual([[1]]);
    expect(() => db.exec("commit")).toThrow(/no transaction/);
  });

  test("takes conditions as a query builder makes them", () => {
    const db = database(
      TABLE,
      [0, 1].map((key) => [key, Buffer.of(key)]),
    );
    for (const more of [{ params: [] }, { params: {} }, { where: "", params: [] }])
      expect(read(db, more).keys).toEqual([0, 1]);
    expect(read(db, { where: "k = ?", params: 0 }).keys).toEqual([0]);
    expect(() => read(db, { params: 0 })).toThrow(/where must be/);
  });

  test("reads under pragma full_column_names", () => {
    const db = database(`${TABLE}; create view w as select k, v from t`, variedRows(50));
    const expected = rowByRow(db, "select k, v from t");
    db.exec("pragma short_column_names = off; pragma full_column_names = on");
    for (const more of [{}, { table: "w", key: "k" }, { where: "1" }]) expect(listed(read(db, more))).toEqual(expected);
  });

  test("writes straight to into, and stops as soon as that is full", () => {
    const db = database(
      TABLE,
      Array.from({ length: 3000 }, (_, row) => [row, randomBytes(1000, row)]),
    );
    const into = new Uint8Array(3_000_001);
    const filled = [];
    const { values } = read(db, { into, onProgress: () => filled.push(into.subarray(0, 1000).some(Boolean)) });
    expect([values.buffer === into.buffer, values.length, filled[0]]).toEqual([true, 3_000_000, true]);
    expect(hex(values)).toBe(
      rowByRow(db, "select k, v from t")
        .map(([, cell]) => cell)
        .join(""),
    );
    let reached = 0;
    const onProgress = ({ rows }) => (reached = rows);
    expect(() => read(db, { into: into.subarray(0, 500_000), onProgress })).toThrow(/room for 500000 elements/);
    expect(reached).toBeLessThanOrEqual(500);
  });

  test("holds no lock afterwards, also after an error in the middle of the rows", () => {
    const file = temporaryFile();
    const rows = Array.from({ length: 900 }, (_, row) => [row, Buffer.alloc(row === 300 ? 3 : 2)]);
    const db = database(`${TABLE}; create view w as select k, v from t`, rows, file);
    const writer = database("", [], file);
    for (const more of [{}, { table: "w", key: "k" }, { where: "v is not ?", params: [null] }]) {
      fails(() => read(db, { ...more, format: "u16le" }), "BAD_LENGTH", { row: 300 });
      const { length } = read(db, more);
      writer.exec("begin exclusive; insert into t (v) values (x'0102'); commit");
      expect(read(db, more).length).toBe(length + 1);
    }
  });

  test.early("survives text that is not UTF-8, in a cell or in a key", () => {
    const db = database("create table t (k, v); insert into t values (x'ff' || 'a', x'ff80' || x'41')");
    expect(listed(read(db))).toEqual([[1, "ff8041"]]);
    expect(listed(read(db, { key: "k" }))).toEqual([["\ufffda", "ff8041"]]);
    for (const key of [undefined, "k"]) fails(() => read(db, { key, encoding: "hex" }), "BAD_TEXT", { row: 0 });
  });

  test("sees one snapshot while another connection writes, and reports progress", () => {
    const file = temporaryFile();
    const db = database(`pragma journal_mode = wal; ${TABLE}`, variedRows(3000), file);
    const writer = database("", [], file);
    const expected = rowByRow(db, "select k, v from t");
    const reports = [];
    const onProgress = (progress) => {
      reports.push(progress);
      writer.exec("update t set v = x'ff'; insert into t (v) values (x'ee')");
    };
    const column = read(db, { onProgress });
    expect(listed(column)).toEqual(expected);
    expect([reports.length > 2, reports.at(-1)]).toEqual([true, { rows: 3000, bytes: column.values.length }]);
    expect(read(db).length).toBe(3000 + reports.length);
  });
}
