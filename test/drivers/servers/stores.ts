// A table `items (id, v)` in each database, or keys in Redis, seen through a connection that no ORM shares.
// `stored` gives each cell's hex and length as the engine itself computes them, and `cells` gives the bytes.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import Database from "better-sqlite3";
import mysql from "mysql2/promise";
import pg from "pg";
import { createClient, RESP_TYPES } from "redis";
import { afterAll } from "vitest";
import { startMariadb, startPostgres, startRedis } from "../../../scripts/servers.js";

function sqlStore({ query, blobType = "blob", hexOfCell = "lower(hex(v))", ...rest }) {
  return {
    ...rest,
    blobType,
    drop: () => query("drop table if exists items"),
    async reset() {
      await this.drop();
      await query(`create table items (id integer primary key, v ${blobType})`);
    },
    stored: () =>
      query(`select case when v is not null then ${hexOfCell} end as hex, length(v) as size from items order by id`),
    cells: async () => (await query("select v from items order by id")).map(({ v }) => v),
  };
}

function openSqlite() {
  const folder = mkdtempSync(join(tmpdir(), "blobcodec-"));
  const filename = join(folder, "items.db");
  const db = new Database(filename);
  return sqlStore({
    kind: "sqlite",
    config: { filename },
    query: (sql) => (sql.startsWith("select") ? db.prepare(sql).all() : db.exec(sql)),
    close() {
      db.close();
      rmSync(folder, { recursive: true });
    },
  });
}

async function openPostgres() {
  const { config, stop } = await startPostgres();
  const client = new pg.Client(config);
  await client.connect();
  return sqlStore({
    kind: "postgres",
    config,
    blobType: "bytea",
    hexOfCell: "encode(v, 'hex')",
    query: async (sql) => (await client.query(sql)).rows,
    close: () => client.end().then(stop),
  });
}

async function openMariadb() {
  const { config, stop } = await startMariadb();
  const connection = await mysql.createConnection(config);
  return sqlStore({
    kind: "mysql",
    config,
    query: async (sql) => (await connection.query(sql))[0],
    close: () => connection.end().then(stop),
  });
}

async function openRedis() {
  const { config, stop } = await startRedis();
  const client = await createClient(config).connect();
  const binary = client.withTypeMapping({ [RESP_TYPES.BLOB_STRING]: Buffer });
  const eachKey = async (read) => Promise.all((await client.keys("*")).sort().map(read));
  return {
    config,
    reset: () => client.flushAll(),
    stored: () =>
      eachKey(async (key) => ({
        hex: (await binary.getRange(key, 0, -1)).toString("hex"),
        size: await client.strLen(key),
      })),
    cells: () => eachKey((key) => binary.get(key)),
    close: () => client.close().then(stop),
  };
}

/** They are closed when the calling file's tests end. */
export async function openStores() {
  const [postgres, mariadb, redis] = await Promise.all([openPostgres(), openMariadb(), openRedis()]);
  const stores = { sqlite: openSqlite(), postgres, mariadb, redis };
  afterAll(() => Promise.all(Object.values(stores).map((store) => store.close())));
  return stores;
}
