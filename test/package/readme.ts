import { createRequire } from "node:module";
import { join } from "node:path";
import Database from "libsql";
import { expect } from "vitest";
import { runSample, SAMPLES } from "../docs/samples.js";
import { writeSpectra } from "../support/sql-js.js";

/** Runs the README's samples on the package that is installed in `folder`. libsql has better-sqlite3's API. */
export async function runReadme(folder) {
  const samples = SAMPLES.filter(({ title }) => title.startsWith("README"));
  expect(samples.length).toBeGreaterThanOrEqual(3);
  const loadModule = createRequire(join(folder, "main.js"));
  const path = await writeSpectra(join(folder, "spectra.db"));
  for (const sample of samples) await runSample(sample, { loadModule, path, db: new Database(":memory:") });
}
