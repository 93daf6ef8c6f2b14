import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import Database from "better-sqlite3";
import { describe, expect, it } from "vitest";
import { openDuckdb, openLibsql, openPglite, openSqlJs } from "../support/engines.js";
import { PAGES, runSamples, SAMPLES } from "./samples.js";

const FIXTURES = {
  nothing: () => ({}),
  "better-sqlite3": () => ({ db: new Database(":memory:") }),
  "sql.js": async () => ({ db: await openSqlJs() }),
  libsql: () => ({ client: openLibsql() }),
  duckdb: async () => ({ connection: await openDuckdb() }),
  pglite: async () => ({ db: await openPglite() }),
};
/** These run in test/servers. */
const SERVERS = ["pg", "postgres.js", "mysql2", "redis"];

describe("the docs", () => {
  runSamples(FIXTURES);

  it("have no sample that no suite runs", () => {
    expect(SAMPLES.filter(({ given }) => !(given in FIXTURES) && !SERVERS.includes(given))).toEqual([]);
    const fences = PAGES.flatMap(
      (page) => readFileSync(page, "utf8").match(/^```(js|ts|javascript|typescript)$/gm) ?? [],
    );
    expect(SAMPLES.length).toBe(fences.length);
  });

  it("link only to files that exist", () => {
    const targets = PAGES.flatMap((page) =>
      Array.from(readFileSync(page, "utf8").matchAll(/\]\((?!https?:|#)([^)#]+)/g), ([, path]) =>
        join(dirname(page), path),
      ),
    );
    expect([targets.length > 0, targets.filter((path) => !existsSync(path))]).toEqual([true, []]);
  });
});
