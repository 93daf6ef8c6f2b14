import Database from "better-sqlite3";
import { expect } from "vitest";
import { codec, decodeRows } from "../../src/index.js";
import { eachBackend } from "../support/backends.js";
import { hex } from "../support/bytes.js";
import { referenceEncode } from "../support/reference.js";
import { openSqlJs } from "../support/sql-js.js";
import { openD1, openLibsql, openSqliteWasm } from "./engines.js";

const ROWS = [[0.1, -0, 1e300], null, [], [Infinity]];
const BYTES = ROWS.map((row) => row && referenceEncode(row, "f64be").bytes);

/** Each gives a function that runs a statement, and returns its rows in each shape that the driver has. */
const DRIVERS = {
  "better-sqlite3"() {
    const db = new Database(":memory:");
    return (sql, params) => {
      const statement = db.prepare(sql);
      return statement.reader ? [statement.all(params), statement.raw().all(params)] : statement.run(params);
    };
  },
  "@libsql/client"() {
    const client = openLibsql();
    return async (sql, args) => [(await client.execute({ sql, args })).rows];
  },
  async "sql.js"() {
    const db = await openSqlJs();
    return (sql, params) => db.exec(sql, params).map(({ values }) => values);
  },
  async "@sqlite.org/sqlite-wasm"() {
    const db = await openSqliteWasm();
    return (sql, bind) =>
      sql.startsWith("select") ? [db.selectObjects(sql), db.selectArrays(sql)] : db.exec({ sql, bind });
  },
  async D1() {
    const db = await openD1();
    return async (sql, params) => {
      // Miniflare's proxy cannot pass a Buffer; d1.test.ts binds one inside the Worker.
      const statement = db.prepare(sql).bind(...params.map((param) => param?.buffer ?? param));
      return sql.startsWith("select") ? [(await statement.all()).results, await statement.raw()] : statement.run();
    };
  },
};

eachBackend("decodeRows", (o, test) => {
  for (const [name, open] of Object.entries(DRIVERS)) {
    test(`reads back what a codec stored through ${name}`, async () => {
      const samples = codec("f64be", o);
      const run = await open();
      await run("create table t (id integer primary key, v blob)", []);
      for (const [id, row] of ROWS.entries()) await run("insert into t values (?, ?)", [id, samples.encode(row)]);

      const shapes = await run("select id, v, hex(v) as hex, length(v) as size from t order by id", []);
      expect(shapes.length).toBeGreaterThan(0);
      for (const rows of shapes) {
        const table = decodeRows(rows, { id: "value", v: samples, hex: "value", size: "value" });
        expect(table.hex).toEqual(BYTES.map((bytes) => (bytes ? hex(bytes).toUpperCase() : "")));
        expect(table.size).toEqual([24, null, 0, 8]);
        expect(table.id).toEqual([0, 1, 2, 3]);
        expect(Array.from(table.v, (row) => row && [...row])).toEqual(ROWS);
      }
    });
  }
});
