import { postgresArray } from "blobcodec/formats";
import { decodeCopy } from "blobcodec/postgres";
import { startPostgres } from "../../test/drivers/servers/start.js";
import { type Job, NO_DECODING, onEachBackend, sliced, Unavailable } from "../job.js";
import { driver } from "./driver.js";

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

export const POSTGRES_JOBS: Job[] = [copy("float8[]"), copy("bytea")];
