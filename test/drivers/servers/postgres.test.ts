import { pipeline } from "node:stream/promises";
import pg from "pg";
import { from as copyFrom, to as copyTo } from "pg-copy-streams";
import postgres from "postgres";
import { afterAll, describe, expect } from "vitest";
import { decodeCopy, encodeCopy } from "../../../src/databases/postgres/index.js";
import { postgresArray } from "../../../src/formats/index.js";
import { decode, decodeColumn, encode } from "../../../src/index.js";
import { runSamples } from "../../docs/samples.js";
import { eachBackend } from "../../support/backends.js";
import { blobError, fails } from "../../support/bytes.js";
import { startPostgres } from "./start.js";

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
  runSamples({ pg: () => ({ client }), "postgres.js": () => ({ sql }) });
});
