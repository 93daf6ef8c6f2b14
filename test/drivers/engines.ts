// The databases that need no server.
import { DuckDBInstance } from "@duckdb/node-api";
import { PGlite } from "@electric-sql/pglite";
import { vector } from "@electric-sql/pglite-pgvector";
import { createClient } from "@libsql/client";
import initSqliteWasm from "@sqlite.org/sqlite-wasm";
import { Miniflare } from "miniflare";
import { onTestFinished } from "vitest";

export async function openPglite() {
  const db = await PGlite.create({ extensions: { vector } });
  await db.exec("create extension vector");
  return db;
}

export const openLibsql = () => createClient({ url: ":memory:" });
export const openDuckdb = async () => (await DuckDBInstance.create(":memory:")).connect();
export const openSqliteWasm = async () => new (await initSqliteWasm()).oo1.DB(":memory:");

/** A local workerd with the D1 binding `DB`, until the calling test ends. Without `cf: false`, it calls Cloudflare. */
export function startWorker(options) {
  const miniflare = new Miniflare({ ...options, cf: false, modules: true, d1Databases: ["DB"] });
  onTestFinished(() => miniflare.dispose());
  return miniflare;
}

export const openD1 = () => startWorker({ script: "export default {}" }).getD1Database("DB");
