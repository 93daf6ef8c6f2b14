import { afterAll, expect } from "vitest";
import { pgvector, postgresArray } from "../../src/entries/formats.js";
import { decodeCopy, encodeCopy } from "../../src/entries/postgres.js";
import { decode, encode, shapeOf, toText } from "../../src/index.js";
import { eachBackend } from "../support/backends.js";
import { fromHex, hex } from "../support/bytes.js";
import { openPglite } from "./engines.js";

const db = await openPglite();
afterAll(() => db.close());

const value = async (sql, ...params) => Object.values((await db.query(sql, params)).rows[0])[0];

/** Gives the server one value through its binary input function, and returns it as the server's text. */
async function receive(type, chunks) {
  await db.exec(`drop table if exists t; create table t (v ${type})`);
  await db.query("copy t from '/dev/blob' (format binary)", [], { blob: new Blob(chunks) });
  return value("select v::text from t");
}

eachBackend("PGlite", (o, test) => {
  for (const [type, format, send, text, values, shape] of [
    ["float8[]", postgresArray("f64"), "array_send", "{{0.1,-0},{NaN,-Infinity}}", [0.1, -0, NaN, -Infinity], [2, 2]],
    ["float4[]", postgresArray("f32"), "array_send", "{0.25,-3}", [0.25, -3], [2]],
    ["int8[]", postgresArray("i64"), "array_send", "{-9223372036854775808,7}", [-(2n ** 63n), 7n], [2]],
    ["int4[]", postgresArray("i32"), "array_send", "{{{1},{2}}}", [1, 2], [1, 2, 1]],
    ["int2[]", postgresArray("i16"), "array_send", "{}", [], [0]],
    ["vector", pgvector("f32"), "vector_send", "[0.25,-3,1e+20]", [0.25, -3, Math.fround(1e20)], [3]],
    ["halfvec", pgvector("f16"), "halfvec_send", "[0.25,-65504]", [0.25, -65504], [2]],
  ]) {
    (values.length > 0 ? test : test.early)(`sends and receives ${type}`, async () => {
      const sent = await value(`select ${send}('${text}'::${type})`);
      expect([[...decode(sent, format, o)], shapeOf(sent, format)]).toEqual([values, shape]);
      expect(await receive(type, encodeCopy({ v: [values] }, { v: format }, { ...o, shape }))).toBe(text);
    });
  }

  test("agrees on bytea in each of its text forms, and on bit strings", async () => {
    const bytes = Uint8Array.from({ length: 256 }, (_, byte) => byte);
    const read = (text, encoding) => hex(decode(text, "u8", { ...o, encoding }));
    for (const output of ["escape", "hex"]) {
      await db.exec(`set bytea_output = ${output}`);
      expect(read(await value("select $1::text::bytea::text", toText(bytes, "bytea")), "bytea")).toBe(hex(bytes));
    }
    expect(read(await value("select encode($1, 'base64')", bytes), "base64")).toBe(hex(bytes));
    expect(decode(await value("select 1000::bit(16)::text"), "u16be", { ...o, encoding: "base2" })[0]).toBe(1000);
    expect(await value("select float8send(0.1) = $1", encode([0.1], "f64be", o))).toBe(true);
  });

  test("copies out arrays with NULLs and shifted bounds", async () => {
    const query = "select * from (values (1, '[0:2]={1,NULL,3}'::float8[], 'é'), (2, null, null)) rows";
    const { blob } = await db.query(`copy (${query}) to '/dev/blob' (format binary)`);
    const { id, v, name } = await decodeCopy(
      blob,
      { id: "i32be", v: postgresArray("f64"), name: "text" },
      { ...o, nulls: "nan" },
    );
    expect([[...id.values], [...v.at(0)], v.at(1), name]).toEqual([[1, 2], [1, NaN, 3], null, ["é", null]]);
  });

  test("takes the longest vector that we write, and refuses those that we refuse", async () => {
    const longest = encodeCopy({ v: [new Float32Array(16_000)] }, { v: pgvector("f32") }, o);
    expect((await receive("vector", longest)).split(",").length).toBe(16_000);
    for (const raw of [
      fromHex("0000 0000"),
      fromHex("0001 0000 7f800000"),
      fromHex(`3e81 0000 ${"00000000".repeat(16_001)}`),
    ]) {
      await expect(receive("vector", encodeCopy({ v: [raw] }, { v: "u8" }, o))).rejects.toThrow(/vector/);
    }
  });
});
