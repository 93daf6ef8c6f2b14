import { blobValue } from "@duckdb/node-api";
import { Field, Float64, List, makeData, makeVector } from "apache-arrow";
import Database from "better-sqlite3";
import { Binary, deserialize, serialize } from "bson";
import { expect } from "vitest";
import { bsonVector, libsqlVector } from "../../src/entries/formats.js";
import { decode, decodeColumn, encode, encodeColumn } from "../../src/index.js";
import { eachBackend } from "../support/backends.js";
import { hex } from "../support/bytes.js";
import { referenceEncode } from "../support/reference.js";
import { openSqlJs } from "../support/sql-js.js";
import { openDuckdb, openLibsql } from "./engines.js";

const ROWS = [[0.1, -0, 1e300], null, [], [Infinity]];
const HEX = ROWS.map((row) => (row ? hex(referenceEncode(row, "f64be").bytes).toUpperCase() : ""));
const listed = (column) => Array.from(column, (row) => row && [...row]);

/** Each stores the blobs, and gives back rows of the driver's blob and the engine's own hex of it. */
const DRIVERS = {
  "better-sqlite3"(blobs) {
    const db = new Database(":memory:").exec("create table t (v blob)");
    for (const blob of blobs) db.prepare("insert into t values (?)").run(blob);
    return db.prepare("select v, hex(v) from t").raw().all();
  },
  async "sql.js"(blobs) {
    const db = (await openSqlJs()).run("create table t (v blob)");
    for (const blob of blobs) db.run("insert into t values (?)", [blob]);
    return db.exec("select v, hex(v) from t")[0].values;
  },
  async "@libsql/client"(blobs) {
    const db = openLibsql();
    await db.batch([
      "create table t (v blob)",
      ...blobs.map((blob) => ({ sql: "insert into t values (?)", args: [blob] })),
    ]);
    return (await db.execute("select v, hex(v) from t")).rows;
  },
  async "@duckdb/node-api"(blobs) {
    const db = await openDuckdb();
    await db.run("create table t (v blob)");
    for (const blob of blobs) await db.run("insert into t values (?)", [blob && blobValue(blob)]);
    return (await db.runAndReadAll("select v, coalesce(hex(v), '') from t")).getRows();
  },
};

eachBackend("a real driver", (o, test) => {
  for (const [name, roundTrip] of Object.entries(DRIVERS)) {
    test(`${name} stores our blobs, and its own decode`, async () => {
      const rows = await roundTrip(encodeColumn(ROWS, "f64be", o));
      expect(rows.map((row) => row[1])).toEqual(HEX);
      expect(
        listed(
          decodeColumn(
            rows.map((row) => row[0]),
            "f64be",
            o,
          ),
        ),
      ).toEqual(ROWS);
    });
  }

  test("libSQL's vector functions agree with libsqlVector", async () => {
    const db = openLibsql();
    for (const [type, make] of Object.entries({
      f64: "vector64",
      f32: "vector32",
      f16: "vector16",
      bf16: "vectorb16",
    })) {
      const args = [encode([0.25, -3, 96], libsqlVector(type), o)];
      const { rows } = await db.execute({ sql: `select ${make}('[0.25,-3,96]'), vector_extract(?)`, args });
      expect([[...decode(rows[0][0], libsqlVector(type), o)], JSON.parse(rows[0][1])]).toEqual([
        [0.25, -3, 96],
        [0.25, -3, 96],
      ]);
    }
  });

  test("bson's vectors agree with bsonVector", () => {
    for (const [type, values, from, to] of [
      ["f32", Float32Array.of(0.1, -Infinity), "fromFloat32Array", "toFloat32Array"],
      ["i8", Int8Array.of(-128, 127, 0), "fromInt8Array", "toInt8Array"],
      ["bit", [1, 0, 1, 1, 0, 0, 0, 0, 1, 1, 0], "fromBits", "toBits"],
    ]) {
      const ours = new Binary(encode(values, bsonVector(type), o), Binary.SUBTYPE_VECTOR);
      const document = deserialize(serialize({ ours, theirs: Binary[from](values) }));
      expect([[...document.ours[to]()], [...decode(document.theirs, bsonVector(type), o)]]).toEqual([
        [...values],
        [...values],
      ]);
    }
  });

  test("apache-arrow wraps a Column without a copy", () => {
    const { values, offsets, validity, length } = decodeColumn(encodeColumn(ROWS, "f64be", o), "f64be", o);
    const child = makeData({ type: new Float64(), data: values });
    const type = new List(new Field("item", child.type));
    const vector = makeVector(makeData({ type, length, valueOffsets: offsets, nullBitmap: validity, child }));
    expect(listed(vector)).toEqual(ROWS);
    const [data] = vector.data;
    expect([data.children[0].values.buffer === values.buffer, data.valueOffsets.buffer === offsets.buffer]).toEqual([
      true,
      true,
    ]);
  });
});
