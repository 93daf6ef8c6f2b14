import { postgresArray } from "blobcodec/formats";
import { decodeCopy } from "blobcodec/postgres";
import { startPostgres } from "../../scripts/servers.js";
import { type Job, NO_DECODING, onEachBackend, sliced, Unavailable } from "../job.js";
import { driver } from "./driver.js";

const SAMPLES = "array(select sin(row * 200 + i) from generate_series(1, 200) i)";
const AS_BYTEA = "(select string_agg(float8send(sin(row * 200 + i)), '') from generate_series(1, 200) i)";

const SCALARS = "row::int8 as id, gen_random_uuid() as uid, now() + row * interval '1.5 s' as at, row % 2 = 0 as ok";

async function connect() {
  const pg = driver("pg");
  const { to: copyTo } = driver("pg-copy-streams");
  const server = await startPostgres().catch(() => Promise.reject(new Unavailable("PostgreSQL does not start")));
  const client = new pg.Client(server.config);
  await client.connect();
  const stream = () => client.query(copyTo("copy t to stdout (format binary)"));
  return { client, stream, close: () => client.end().then(server.stop) };
}

const scalars: Job = {
  name: "decodeCopy, int8, uuid, timestamptz and bool",
  sizes: [50_000 * 33],
  modes: ["fresh"],
  async prepare(size) {
    const { client, stream, close } = await connect();
    await client.query(`create table t as select ${SCALARS} from generate_series(1, ${size / 33}) row`);
    const fields = { id: "int8", uid: "uuid", at: "timestamptz", ok: "bool" } as const;
    const select = async () => {
      const rows: { id: string; uid: string; at: Date; ok: boolean }[] = (await client.query("table t")).rows;
      const [uid, at, ok] = (["uid", "at", "ok"] as const).map((name) => rows.map((row) => row[name]));
      return { id: rows.map(({ id }) => BigInt(id)), uid, at, ok };
    };
    return { contestants: { auto: async () => decodeCopy(stream(), fields), "pg's SELECT": select }, close };
  },
};

function copy(type: "float8[]" | "bytea"): Job {
  return {
    name: `decodeCopy, ${type}`,
    sizes: [10_000 * 1600],
    modes: ["fresh"],
    async prepare(size) {
      const { client, stream, close } = await connect();
      const cell = type === "bytea" ? AS_BYTEA : SAMPLES;
      await client.query(`create table t as select ${cell} as v from generate_series(1, ${size / 1600}) row`);
      await client.query("vacuum freeze t");
      const fields = { v: type === "bytea" ? ("f64be" as const) : postgresArray("f64") };
      const convert = type === "bytea" ? (v: Buffer) => sliced(v.swap64()) : (v: number[]) => Float64Array.from(v);
      return {
        contestants: {
          ...onEachBackend((backend) => async () => decodeCopy(stream(), fields, { backend })),
          "pg's SELECT": async () =>
            (await client.query("select v from t")).rows.map(({ v }: { v: Buffer & number[] }) => convert(v)),
          [NO_DECODING]: async () => {
            for await (const _ of stream());
          },
        },
        close,
      };
    },
  };
}

export const POSTGRES_JOBS: Job[] = [copy("float8[]"), copy("bytea"), scalars];
