// The newest libsql is the root's, which `npm test` runs. `test:drivers` runs better-sqlite3 12.
import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { promisify } from "node:util";
import { describe, expect, it } from "vitest";
import { bunOf, nodeOf, versioned } from "./runtimes.js";

const VITEST = ["node_modules/vitest/vitest.mjs", "run", "--config", "test/versions/vitest.config.ts"];
const BUN_TEST = ["test", "--timeout", "300000", "./test/versions/suite.ts"];

describe("the SQLite readers' suite", () => {
  it.concurrent.each([
    ...["oldest", "22", "newest"].map((version) => [`node-${version}`, "node:sqlite", nodeOf(version), VITEST]),
    ...["oldest", "1.3", "newest"].map((version) => [`bun-${version}`, "bun:sqlite", bunOf(version), BUN_TEST]),
    ["this Node", "better-sqlite3-oldest", process.execPath, VITEST],
    ["node-newest", "better-sqlite3-newest", nodeOf("newest"), VITEST],
    ["this Node", "libsql-oldest", process.execPath, VITEST],
  ])("passes in %s on %s", { timeout: 900_000 }, async (_, driver, runtime, args) => {
    const env = { PATH: process.env.PATH, NO_COLOR: "1", SQLITE_DRIVER: driver };
    const { stdout, stderr } = await promisify(execFile)(runtime, args, { env }).catch((error) => {
      throw new Error(`${error.message}\n${error.stdout}`);
    });
    expect(Number(/(?:Tests|^) +(\d+) pass/m.exec(stdout + stderr)?.[1])).toBeGreaterThan(2 * 70);
  });

  it("runs on the oldest versions that the manual names", () => {
    const manual = readFileSync("docs/tables.md", "utf8");
    for (const name of ["better-sqlite3", "libsql", "node", "bun"]) {
      const { version } = JSON.parse(readFileSync(versioned(`${name}-oldest/package.json`), "utf8"));
      expect(manual).toMatch(RegExp(`${name}.* ${version.replace(/(\.0)+$/, "")} `));
    }
  });
});
