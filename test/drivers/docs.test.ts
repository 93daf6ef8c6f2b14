import Database from "better-sqlite3";
import { describe } from "vitest";
import { runSamples } from "../docs/samples.js";
import { openDuckdb, openLibsql, openPglite } from "./engines.js";

describe("the docs", () => {
  runSamples({
    drivers: () => ({}),
    "better-sqlite3": () => ({ db: new Database(":memory:") }),
    libsql: () => ({ client: openLibsql() }),
    duckdb: async () => ({ connection: await openDuckdb() }),
    pglite: async () => ({ db: await openPglite() }),
  });
});
