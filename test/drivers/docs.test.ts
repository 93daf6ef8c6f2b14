import Database from "better-sqlite3";
import { SqliteDialect } from "kysely";
import { describe } from "vitest";
import { runSamples } from "../docs/samples.js";
import { openD1, openDuckdb, openLibsql, openPglite, openPgWithVector } from "./engines.js";

describe("the docs", () => {
  runSamples({
    drivers: () => ({}),
    "better-sqlite3": () => ({ db: new Database(":memory:") }),
    libsql: () => ({ client: openLibsql() }),
    d1: async () => ({ env: { DB: await openD1() } }),
    kysely: () => ({ dialect: new SqliteDialect({ database: new Database(":memory:") }) }),
    duckdb: async () => ({ connection: await openDuckdb() }),
    "pg with pgvector": async () => ({ client: await openPgWithVector() }),
    pglite: async () => ({ db: await openPglite() }),
  });
});
