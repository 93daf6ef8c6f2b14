import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { temporaryFile } from "../databases/sqlite-tables.js";
import { openSqlJs, writeSpectra } from "../support/sql-js.js";
import { PAGES, runSamples, SAMPLES } from "./samples.js";

const FIXTURES = {
  nothing: () => ({}),
  "sql.js": async () => ({ db: await openSqlJs() }),
  "spectra.db": async () => ({ path: await writeSpectra(temporaryFile()) }),
};
/** These run in test/browser, test/drivers/docs.test.ts and test/drivers/servers. */
const ELSEWHERE = [
  "browser",
  "drivers",
  "better-sqlite3",
  "libsql",
  "duckdb",
  "pglite",
  "pg",
  "pg with pgvector",
  "mysql2",
  "redis",
  "d1",
  "drizzle",
  "kysely",
  "typeorm",
  "sequelize",
];

describe("the docs", () => {
  runSamples(FIXTURES);

  it("have no sample that no suite runs", () => {
    expect(SAMPLES.filter(({ given }) => !(given in FIXTURES) && !ELSEWHERE.includes(given))).toEqual([]);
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
