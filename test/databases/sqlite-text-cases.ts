// The tests of text that is no text, in cells and in the schema, and of parameters, for each synchronous driver to run.
import { isUtf8 } from "node:buffer";
import { expect } from "vitest";
import { readBatches, readColumn, readTable } from "../../src/entries/sqlite.js";
import { codec } from "../../src/index.js";
import { bothBackends } from "../support/backends.js";
import { fails, hex } from "../support/bytes.js";
import { filledDatabase, rewrittenDatabase, SPOILT_NAMES, TABLE } from "./sqlite-tables.js";

const text = (digits) => `cast(x'${digits}' as text)`;
/** In pages, in pages under a condition, and row by row. */
const WAYS = [{}, { where: "k > 0" }, { table: "w", key: "k" }];
const VIEW = "create view w as select k, v from t";

export function sqliteTextCases(driver, open) {
  bothBackends(`TEXT on ${driver}`, (o, test) => {
    const withCells = (cells, first = "") =>
      filledDatabase(open, `${first} ${TABLE}; ${VIEW}; insert into t (v) values (${cells.join("), (")})`);
    const read = (db, more) => readColumn(db, { ...o, table: "t", column: "v", format: "u8", ...more });

    test("gives its bytes where they are invalid UTF-8, or ASCII with a NUL", () => {
      const raw = ["0000c03f", "00000040", "41004200", "5c78ff00", "5c780000", "efbbbfff", "80".repeat(40_000)];
      const db = withCells([...raw.map(text), "x'0102'", "null", "'\\x0304'"]);
      const expected = [...raw, "0102", null, "0304"];
      const spelled = (column) => [...column].map((cell) => cell && hex(cell));
      for (const way of WAYS) {
        const options = { ...o, table: "t", fields: { v: "u16le" }, ...way };
        expect(spelled(read(db, { ...way, format: "u16le" }))).toEqual(expected);
        expect(spelled(readTable(db, options).v)).toEqual(expected);
        expect([...readBatches(db, { ...options, rows: 3 })].flatMap(({ v }) => spelled(v))).toEqual(expected);
      }
    });

    test("gives the floats that || joined, and still a string as a value", () => {
      const db = withCells(["x'0000c03f' || x'000000c0'"]);
      expect(read(db, { format: "f32le" }).values).toEqual(Float32Array.of(1.5, -2));
      expect(readTable(db, { table: "t", fields: { v: "value" } }).v).toEqual([expect.any(String)]);
    });

    test("is whole after a NUL, as a key and as a value", () => {
      const db = filledDatabase(open, `create table t (k, v); insert into t values (${text("610062")}, x'01')`);
      const options = { ...o, table: "t", fields: { k: "value", v: "u8" } };
      expect(read(db, { key: "k" }).keys).toEqual(["a\0b"]);
      for (const key of [undefined, "k"]) {
        expect(readTable(db, { ...options, key }).k).toEqual(["a\0b"]);
        expect([...readBatches(db, { ...options, key, rows: 1 })][0].k).toEqual(["a\0b"]);
      }
    });

    test.early("is refused exactly where it is valid UTF-8, at each edge of that encoding", () => {
      const edges =
        "c1bf c280 dfbf c2 e09fbf e0a080 ed9fbf eda080 efbfbd e1807f f08fbfbf f0908080 f48fbfbf f4908080 f5808080";
      for (const cell of edges.split(" ").flatMap((edge) => [edge, `00${edge}`])) {
        const db = withCells([text(cell)]);
        for (const way of WAYS) {
          if (isUtf8(Buffer.from(cell, "hex"))) fails(() => read(db, way), "BAD_INPUT", { row: 0 });
          else expect(hex(read(db, way).values)).toBe(cell);
        }
      }
    });

    test.early("is refused as plain ASCII, with an encoding, and in a UTF-16 database", () => {
      const fields = { v: codec("f32le", { ...o, encoding: "hex" }) };
      for (const way of WAYS) {
        for (const cell of ["''", "'abcd'", text("01020304")]) fails(() => read(withCells([cell]), way), "BAD_INPUT");
        fails(() => readTable(withCells([text("0000c03f")]), { table: "t", fields, ...way }), "BAD_TEXT");
        fails(() => read(withCells([text("00000040")], "pragma encoding = 'UTF-16le';"), way), "BAD_INPUT");
      }
    });
  });

  bothBackends(`a schema that is not UTF-8, on ${driver}`, (o, test) => {
    const database = () =>
      rewrittenDatabase(
        open,
        `create table aQQ (k, v); create index iQQ on aQQ (k); insert into aQQ values (1, x'0100'), (1, x'0200'), (2, x'0300');
        create view w as select k, v from aQQ where k > 0;
        create table t (idQQ integer primary key, k typeQQ, v); insert into t (k, v) select k, v from aQQ;
        create table p (idQQ primary key, k, v) without rowid; insert into p select rowid, k, v from aQQ`,
        ...SPOILT_NAMES,
      );

    test("lets the other tables and columns be read", () => {
      const db = database();
      for (const way of [{ table: "t" }, ...["t", "w", "p"].map((table) => ({ table, key: "k" }))]) {
        const options = { ...o, ...way, fields: { v: "u16le" } };
        expect([...readTable(db, options).v.values]).toEqual([1, 2, 3]);
        expect([...readBatches(db, { ...options, rows: 1 })].map(({ v }) => v.values[0])).toEqual([1, 2, 3]);
      }
    });

    test.early("gives an error for a name that no query can spell", () => {
      const db = database();
      for (const names of [{ table: "a\ufffd" }, { column: "id\ufffd" }, { key: "id\ufffd" }])
        expect(() => readColumn(db, { ...o, table: "t", column: "v", format: "u8", ...names })).toThrow(/valid UTF-8/);
    });
  });

  bothBackends(`parameters on ${driver}`, (o, test) => {
    const keys = (where, params, more) => {
      const db = filledDatabase(open, `${TABLE}; ${VIEW}; insert into t values (1, x'01'), (2, x'02'), (3, x'')`);
      return readColumn(db, { ...o, table: "t", column: "v", format: "u8", where, params, ...more }).keys;
    };

    test("may be an ArrayBuffer, or named beside a ? that is no placeholder", () => {
      const { buffer } = Uint8Array.of(2);
      for (const way of [{}, { table: "w", key: "k" }])
        for (const params of [buffer, [buffer]]) expect(keys("v = ?", params, way)).toEqual([2]);
      expect(keys("k = :k and v <> '?' /* ? */ -- ?", { k: 2 })).toEqual([2]);
    });

    test.early("may be empty bytes of any kind, which are not NULL", () => {
      for (const empty of [new ArrayBuffer(0), new Uint8Array(0), Buffer.alloc(0)]) {
        expect(keys("v = ?", [empty])).toEqual([3]);
        expect(keys("v = :v", { v: empty })).toEqual([3]);
      }
    });

    test.early("may not be a Date, nor an object where the placeholders have no names", () => {
      for (const params of [new Date(), [new Date()]])
        expect(() => keys("k < ?", params)).toThrow(/A parameter must be/);
      expect(() => keys("k < :k", { k: new Date() })).toThrow(TypeError);
      for (const params of [{}, { k: 1 }, new Map()])
        for (const where of ["k = ?", "k = ?2"]) expect(() => keys(where, params)).toThrow(/param|can only bind/i);
    });
  });
}
