import Database from "better-sqlite3";
import { expect } from "vitest";
import { numberList } from "../../src/entries/formats.js";
import { readBatches } from "../../src/entries/sqlite.js";
import { codec, decode, encode } from "../../src/index.js";
import { SAMPLES } from "../docs/samples.js";
import { eachBackend } from "../support/backends.js";
import { fails, hex, randomBytes, sameValues } from "../support/bytes.js";
import { openPgWithVector } from "./engines.js";

/** The function of the recipe, as the docs print it. */
const [source] = SAMPLES.flatMap(({ code }) => code.match(/^function migrate\(.*?^}/ms) ?? []);
const migrate = new Function("readBatches", `return ${source}`)(readBatches);

/** Negative keys, keys past 2^53, NULLs and empty lists, over several batches. */
const ROWS = Array.from({ length: 1300 }, (_, row) => ({
  id: row < 900 ? BigInt(row - 5) : 2n ** 60n + BigInt(row),
  values: row % 100 === 7 ? null : Array.from({ length: row % 4 }, (_, index) => Math.sin(row + index)),
}));

eachBackend("the recipe that migrates a column", (o, test) => {
  for (const [name, format, store] of [
    ["JSON text", numberList("f32"), JSON.stringify],
    ["f64le", "f64le", (values) => Buffer.from(Float64Array.from(values).buffer)],
  ]) {
    test(`goes on after a stop, and loses no row of ${name}`, () => {
      const db = new Database(":memory:");
      db.exec("create table items (id integer primary key, old, new blob)");
      const put = db.prepare("replace into items (id, old) values (?, ?)");
      for (const { id, values } of ROWS) put.run(id, values && store(values));
      const run = () => migrate(db, codec(format, o), codec("f32le", o));
      const done = () => db.prepare("select count(new) from items").pluck().get();

      db.exec("create trigger stop before update on items when old.id = 700 begin select raise(fail, 'stop'); end");
      expect(run).toThrow("stop");
      expect(done()).toBe(500);
      db.exec("drop trigger stop");

      put.run(ROWS[1200].id, store([1e300]));
      fails(run, "OUT_OF_RANGE");
      expect(done()).toBe(1000);
      put.run(ROWS[1200].id, store(ROWS[1200].values));
      run();

      const cells = db.prepare("select old, new from items order by id").raw().all();
      expect(cells.map(([old, made]) => [old, made && hex(made)])).toEqual(
        ROWS.map(({ values }) => [values && store(values), values && hex(Float32Array.from(values))]),
      );
      db.exec("create trigger stop before update on items begin select raise(fail, 'written twice'); end");
      expect(run).not.toThrow();
    });
  }
});

eachBackend("numberList through pg", (o, test) => {
  test("keeps every bit of a pgvector value, and reads the arrays that pg parses", async () => {
    const client = await openPgWithVector();
    const list = codec(numberList("f32"), o);
    const values = new Float32Array(randomBytes(4 * 1536).buffer).filter(Number.isFinite);
    const query = `select $1::vector as v, vector_send($1::vector) as sent,
      '{{0.1},{NaN}}'::float8[] as doubles, '{9007199254740993}'::int8[] as longs`;
    const [{ v, sent, doubles, longs }] = (await client.query(query, [list.encode(values)])).rows;
    expect(hex(sent.subarray(4))).toBe(hex(encode(values, "f32be", o)));
    sameValues(list.decode(v), values);
    sameValues(decode(doubles, numberList("f64"), { ...o, shape: [2, 1] }), Float64Array.of(0.1, NaN));
    sameValues(decode(longs, numberList("i64"), o), BigInt64Array.of(9007199254740993n));
  });
});
