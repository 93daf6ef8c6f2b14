// The databases that run inside the test's own process.
import { DuckDBInstance } from "@duckdb/node-api";
import { PGlite } from "@electric-sql/pglite";
import { vector } from "@electric-sql/pglite-pgvector";
import { createClient } from "@libsql/client";

export async function openPglite() {
  const db = await PGlite.create({ extensions: { vector } });
  await db.exec("create extension vector");
  return db;
}

export const openLibsql = () => createClient({ url: ":memory:" });
export const openDuckdb = async () => (await DuckDBInstance.create(":memory:")).connect();
