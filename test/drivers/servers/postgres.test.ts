import { pipeline } from "node:stream/promises";
import pg from "pg";
import { from as copyFrom, to as copyTo } from "pg-copy-streams";
import postgres from "postgres";
import { afterAll, describe, expect } from "vitest";
import { startPostgres } from "../../../scripts/servers.js";
import { postgresArray } from "../../../src/entries/formats.js";
import { decodeCopy, encodeCopy } from "../../../src/entries/postgres.js";
import { codec, decode, decodeColumn, encode } from "../../../src/index.js";
import { runSamples } from "../../docs/samples.js";
import { eachBackend } from "../../support/backends.js";
import { blobError, fails } from "../../support/bytes.js";

const server = await startPostgres();
const client = new pg.Client(server.config);
await client.connect();
const sql = postgres({ ...server.config, max: 1, onnotice() {} });
afterAll(async () => {
  await Promise.all([client.end(), sql.end()]);
  await server.stop();
});

const DRIVERS = {
  pg: {
    query: async (text, params) => (await client.query(text, params)).rows,
    copyOut: (text) => client.query(copyTo(text)),
    copyIn: (text) => client.query(copyFrom(text)),
  },
  "postgres.js": {
    query: async (text, params) => [...(await sql.unsafe(text, params))],
    copyOut: (text) => sql.unsafe(text).readable(),
    copyIn: (text) => sql.unsafe(text).writable(),
  },
};

const FIELDS = { id: "i32be", samples: postgresArray("f64"), name: "text" };
const SERIES = "select i, array[i, i / 4.0]::float8[], 'row ' || i from generate_series(1, 200000) i";
const binary = (query) => `copy (${query}) to stdout (format binary)`;

for (const [name, { query, copyOut, copyIn }] of Object.entries(DRIVERS)) {
  const stillUsable = async () => expect(await query("select 1 as one")).toEqual([{ one: 1 }]);

  eachBackend(`PostgreSQL through ${name}`, (o, test) => {
    test("agrees on bytea and arrays, and names the cure for an array fetched as numbers", async () => {
      const text =
        "select $1::bytea = float8send(0.1) as same, float8send(-2.5) as cell, array_send(a) as sent, a, a::text as text";
      const [row] = await query(`${text} from (select '{0.1,3}'::float8[] as a) t`, [encode([0.1], "f64be", o)]);
      expect([row.same, ...decode(row.cell, "f64be", o)]).toEqual([true, -2.5]);
      expect([...decodeColumn([row.sent], postgresArray("f64"), o).values]).toEqual([0.1, 3]);
      for (const wrong of [row.a, row.text])
        fails(() => decode(wrong, postgresArray("f64"), o), "BAD_INPUT", { message: /array_send/ });
    });

    test("copies a table out and back in, unchanged", async () => {
      const source = `${SERIES.replace("200000", "20000")} union all select null, null, null union all select 0, '{}', 'é'`;
      const columns = await decodeCopy(await copyOut(binary(source)), FIELDS, o);
      expect([columns.id.length, [...columns.samples.at(9)], columns.name[9]]).toEqual([20_002, [10, 2.5], "row 10"]);
      await query("drop table if exists back");
      await query("create table back (id int, samples float8[], name text)");
      await pipeline(encodeCopy(columns, FIELDS, o), await copyIn("copy back from stdin (format binary)"));
      expect(await query(`select count(*)::int as n from ((${source}) intersect all table back) t`)).toEqual([
        { n: 20_002 },
      ]);
    });

    test("copies each scalar type in both directions, as the server spells it", async () => {
      const uuid = "0a1b2c3d-4e5f-6071-8293-a4b5c6d7e8f9";
      const CASES = {
        bool: [
          ["t", true],
          ["f", false],
        ],
        int2: [
          ["-32768", -32_768],
          ["32767", 32_767],
        ],
        int4: [
          ["-2147483648", -(2 ** 31)],
          ["7", 7],
        ],
        int8: [
          ["9223372036854775807", 2n ** 63n - 1n],
          ["-1", -1n],
        ],
        float4: [
          ["0.1", Math.fround(0.1)],
          ["NaN", NaN],
        ],
        float8: [
          ["-0", -0],
          ["-Infinity", -Infinity],
        ],
        uuid: [[uuid, uuid]],
        jsonb: [
          ['{"é": [1, null]}', '{"é": [1, null]}'],
          ["null", "null"],
        ],
        timestamptz: [
          ["2024-02-29 14:00:00.25+02", new Date("2024-02-29T12:00:00.250Z")],
          ["4714-11-24 00:00+00 BC", new Date("-004713-11-24T00:00Z")],
        ],
      };
      for (const [type, cases] of Object.entries(CASES)) {
        const source = `values ${cases.map(([text]) => `('${text}'::${type}, '\\x01'::bytea)`)}, (null, null)`;
        const fields = { v: type, beside: "u8" };
        const columns = await decodeCopy(await copyOut(binary(source)), fields, o);
        expect(columns.v).toEqual([...cases.map(([, value]) => value), null]);
        await query("drop table if exists back");
        await query(`create table back (v ${type}, beside bytea)`);
        const v = columns.v.map((value) => (type === "uuid" ? value?.toUpperCase() : value));
        await pipeline(encodeCopy({ ...columns, v }, fields, o), await copyIn("copy back from stdin (format binary)"));
        const [{ n }] = await query(`select count(*)::int as n from ((${source}) intersect all table back) t`);
        expect(n).toBe(v.length);
      }
      const time = async (text) =>
        (await decodeCopy(await copyOut(binary(`select '${text}'::timestamptz`)), { v: "timestamptz" })).v[0];
      expect(await time("1999-12-31 23:59:59.9999+00")).toEqual(new Date("1999-12-31T23:59:59.999Z"));
      await expect(time("infinity")).rejects.toMatchObject(blobError("OUT_OF_RANGE", { row: 0 }));
    });

    test.early("gives arrays as numbers, and a codec with `length` says that they are the values already", async () => {
      for (const type of ["float8", "float4", "int4", "int2"]) {
        const [{ cell }] = await query(`select '{1,2,3,4}'::${type}[] as cell`);
        expect(cell).toEqual([1, 2, 3, 4]);
        expect(() => codec("f32le", { ...o, length: 4 }).decode(cell)).toThrow(/already/);
      }
    });

    test("refuses a bigint or a NULL in a scalar's codec, which a bare format lets through", async () => {
      const scalar = codec("i32be", { ...o, length: 1, nullRows: "throw" });
      const ids = async (text, id) => [...(await decodeCopy(await copyOut(binary(text)), { id }, o)).id.values];
      expect(await ids("values (7), (8)", scalar)).toEqual([7, 8]);
      for (const [text, misread, code] of [
        ["values (7::int8), (8)", [0, 7, 0, 8], "BAD_LENGTH"],
        ["values (7), (null), (8)", [7, 8], "NULL_ELEMENT"],
      ]) {
        expect(await ids(text, "i32be")).toEqual(misread);
        await expect(ids(text, scalar)).rejects.toMatchObject(blobError(code));
      }
    });

    test("refuses to round an id by a call-wide `as`, and rounds only the field whose codec asks", async () => {
      const read = async (fields, more) =>
        decodeCopy(await copyOut(binary("select 16777217, array[0.1::float8]")), fields, { ...o, ...more });
      const samples = postgresArray("f64");
      await expect(read({ id: "i32be", samples }, { as: "f32" })).rejects.toMatchObject(blobError("OUT_OF_RANGE"));
      for (const table of [
        await read({ id: "i32be", samples: codec(samples, { ...o, as: "f32" }) }),
        await read({ id: codec("i32be", { ...o, length: 1 }), samples }, { as: "f32" }),
      ]) {
        expect([table.id.values, table.samples.values]).toEqual([Int32Array.of(16777217), Float32Array.of(0.1)]);
      }
    });

    test("refuses to clamp an id by a call-wide `overflow`, and clamps only the field whose codec asks", async () => {
      const clamp = { ...o, overflow: "clamp" };
      const pcm = [[40_000, -1]];
      fails(() => encodeCopy({ id: [3e9], pcm }, { id: "i32be", pcm: "i16be" }, clamp), "OUT_OF_RANGE");
      await query("drop table if exists clamped");
      await query("create table clamped (id int, pcm bytea)");
      const chunks = encodeCopy({ id: [7], pcm }, { id: "i32be", pcm: codec("i16be", clamp) }, o);
      await pipeline(chunks, await copyIn("copy clamped from stdin (format binary)"));
      expect(await query("select id, encode(pcm, 'hex') as pcm from clamped")).toEqual([{ id: 7, pcm: "7fffffff" }]);
    });

    test.early("stays usable after bad data, a mistake in the call, an abort or a server error", async () => {
      const read = async (fields, more, text = SERIES) =>
        decodeCopy(await copyOut(binary(text)), fields, { ...o, ...more });
      await expect(read({ ...FIELDS, id: "i64be" })).rejects.toMatchObject(blobError("BAD_LENGTH"));
      await stillUsable();
      await expect(read({ id: "int" })).rejects.toThrow(TypeError);
      await stillUsable();
      const controller = new AbortController();
      await expect(
        read(FIELDS, { signal: controller.signal, onProgress: () => controller.abort("enough") }),
      ).rejects.toBe("enough");
      await stillUsable();
      await expect(read(FIELDS, { signal: controller.signal })).rejects.toBe("enough");
      await stillUsable();
      await expect(read(FIELDS, {}, `${SERIES} where 1 / (i - 50000) is not null`)).rejects.toThrow(/division by zero/);
      await stillUsable();
    });
  });
}

eachBackend("node-postgres with binary: true", (o, test) => {
  test.early("is diagnosed", async () => {
    const text = "select float8send($1) || float8send(-2) as cell, array_send(array[$1::float8]) as sent";
    const [row] = (await client.query({ text, values: [1.5], binary: true })).rows;
    const message = /UTF-8.*binary: true/;
    expect(() => decode(row.cell, "f64be", o)).toThrow(message);
    expect(() => decode(row.sent, postgresArray("f64"), o)).toThrow(message);
  });
});

describe("the recipes", () => {
  runSamples({ pg: () => ({ client }) });
});
