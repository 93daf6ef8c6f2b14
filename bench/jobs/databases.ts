// The jobs that need Node, and a real database.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { postgresArray } from "blobcodec/formats";
import { decodeCopy } from "blobcodec/postgres";
import { readColumn } from "blobcodec/sqlite";
import { loadPackage } from "../../test/drivers/load.js";
import { startPostgres } from "../../test/drivers/servers/start.js";
import { doubles, type Job, NO_DECODING, onEachBackend, sliced, Unavailable } from "../job.js";

const driver = (name: string) =>
  loadPackage(name).catch(() => Promise.reject(new Unavailable(`${name} is not installed`)));

function sqlite(rows: number, width: number): Job {
  const rowBytes = 8 * width;
  return {
    name: `readColumn, ${width} a row`,
    sizes: [(rows / 10) * rowBytes, rows * rowBytes],
    modes: ["fresh"],
    async prepare(size) {
      const { default: Database } = await driver("better-sqlite3");
      try {
        new Database(":memory:").close();
      } catch {
        throw new Unavailable("better-sqlite3 does not load");
      }
      const folder = mkdtempSync(join(tmpdir(), "blobcodec-"));
      const db = new Database(join(folder, "bench.db")).exec("pragma synchronous = off; create table t (v blob)");
      const [all, insert] = [doubles(size), db.prepare("insert into t values (?)")];
      db.transaction(() => {
        for (let at = 0; at < size; at += rowBytes) insert.run(all.subarray(at, at + rowBytes));
      })();
      const select = db.prepare("select v from t").pluck();
      return {
        contestants: {
          ...onEachBackend((backend) => () => readColumn(db, { table: "t", column: "v", format: "f64le", backend })),
          "pluck().all(), slices": () => select.all().map(sliced),
        },
        close() {
          db.close();
          rmSync(folder, { recursive: true });
        },
      };
    },
  };
}

const SAMPLES = "array(select sin(row * 200 + i) from generate_series(1, 200) i)";
const AS_BYTEA = "(select string_agg(float8send(sin(row * 200 + i)), '') from generate_series(1, 200) i)";

function copy(type: "float8[]" | "bytea"): Job {
  return {
    name: `decodeCopy, ${type}`,
    sizes: [10_000 * 1600],
    modes: ["fresh"],
    async prepare(size) {
      const { default: pg } = await driver("pg");
      const { to: copyTo } = await driver("pg-copy-streams");
      const server = await startPostgres().catch(() => Promise.reject(new Unavailable("PostgreSQL does not start")));
      const client = new pg.Client(server.config);
      await client.connect();
      const cell = type === "bytea" ? AS_BYTEA : SAMPLES;
      await client.query(`create table t as select ${cell} as v from generate_series(1, ${size / 1600}) row`);
      await client.query("vacuum freeze t");
      const stream = () => client.query(copyTo("copy t to stdout (format binary)"));
      const fields = { v: type === "bytea" ? ("f64be" as const) : postgresArray("f64") };
      const convert = type === "bytea" ? (v: Buffer) => sliced(v.swap64()) : (v: number[]) => Float64Array.from(v);
      return {
        contestants: {
          ...onEachBackend((backend) => async () => decodeCopy(stream(), fields, { backend })),
          "pg's SELECT": async () => (await client.query("select v from t")).rows.map(({ v }) => convert(v)),
          [NO_DECODING]: async () => {
            for await (const _ of stream());
          },
        },
        close: () => client.end().then(server.stop),
      };
    },
  };
}

export const DATABASE_JOBS: Job[] = [sqlite(50_000, 200), sqlite(200_000, 8), copy("float8[]"), copy("bytea")];
