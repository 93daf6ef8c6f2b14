// The databases that need no server.
import { Duplex } from "node:stream";
import { DuckDBInstance } from "@duckdb/node-api";
import { PGlite } from "@electric-sql/pglite";
import { vector } from "@electric-sql/pglite-pgvector";
import { createClient } from "@libsql/client";
import initSqliteWasm from "@sqlite.org/sqlite-wasm";
import { Miniflare } from "miniflare";
import pg from "pg";
import { onTestFinished } from "vitest";

export async function openPglite() {
  const db = await PGlite.create({ extensions: { vector } });
  await db.exec("create extension vector");
  return db;
}

/** AuthenticationOk and ReadyForQuery, which answer a client's first message. */
const WELCOME = Buffer.from("520000000800000000" + "5a0000000549", "hex");

/** The real pg client, wired to PGlite, because a stock PostgreSQL server lacks pgvector. */
export async function openPgWithVector() {
  const db = await openPglite();
  onTestFinished(() => db.close());
  const stream = new Duplex({
    read() {},
    write(message, _, done) {
      // Only the first message has no type byte, and starts with its length.
      const answer = message[0] === 0 ? Promise.resolve(WELCOME) : db.execProtocolRaw(message);
      answer.then((bytes) => {
        if (bytes.length > 0) stream.push(Buffer.from(bytes));
        done();
      }, done);
    },
  });
  Object.assign(stream, { setNoDelay() {}, connect: () => process.nextTick(() => stream.emit("connect")) });
  const client = new pg.Client({ stream: () => stream, user: "postgres", ssl: false });
  await client.connect();
  return client;
}

export const openLibsql = () => createClient({ url: ":memory:" });
export const openDuckdb = async () => (await DuckDBInstance.create(":memory:")).connect();
export const openSqliteWasm = async () => new (await initSqliteWasm()).oo1.DB(":memory:");

/** A local workerd with the D1 binding `DB`, until the calling test ends. Without `cf: false`, it calls Cloudflare. */
export function startWorker(options) {
  const modulesRules = [
    { type: "ESModule", include: ["**/*.js"] },
    { type: "CompiledWasm", include: ["**/*.wasm"] },
  ];
  const miniflare = new Miniflare({ ...options, cf: false, modules: true, modulesRules, d1Databases: ["DB"] });
  onTestFinished(() => miniflare.dispose());
  return miniflare;
}

export const openD1 = () => startWorker({ script: "export default {}" }).getD1Database("DB");
