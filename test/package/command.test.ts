// The command as installed from the tarball, with each driver that it can find, and with none.
import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import Database from "libsql";
import { describe, expect, inject, it, onTestFinished } from "vitest";
import { installNested } from "../../scripts/nested.js";
import { run, runtime } from "./install.js";

const HAS_OWN_SQLITE = Number.parseInt(process.versions.node, 10) > 20;
const DRIVERS = [
  ["Node 24 alone", runtime("node"), undefined],
  ["libsql", process.execPath, "node_modules/libsql"],
  ["better-sqlite3", process.execPath, "test/drivers/node_modules/better-sqlite3"],
];

/** A copy of the installed package, beside a database whose one row is still in its WAL. */
function installed(node, driver) {
  const cwd = mkdtempSync(join(tmpdir(), "blobcodec-"));
  cpSync(join(inject("consumer"), "node_modules"), join(cwd, "node_modules"), {
    recursive: true,
    verbatimSymlinks: true,
  });
  if (driver) symlinkSync(resolve(driver), join(cwd, "node_modules", driver.split("/").at(-1)));
  const db = new Database(join(cwd, "a.db"));
  onTestFinished(() => {
    db.close();
    rmSync(cwd, { recursive: true });
  });
  db.exec(`pragma journal_mode = wal; create table t (v);
    insert into t (rowid, v) values (9007199254740993, x'3ff8000000000000c000000000000000')`);
  const env = {
    PATH: dirname(node),
    NODE_OPTIONS: node === process.execPath && HAS_OWN_SQLITE ? "--no-experimental-sqlite" : "",
  };
  return {
    db,
    contents: () => ["a.db", "a.db-wal"].map((name) => readFileSync(join(cwd, name))),
    blobcodec: (line, input) =>
      spawnSync("node_modules/.bin/blobcodec", line.split(" "), { cwd, env, input, encoding: "utf8" }),
  };
}

describe("the installed command", () => {
  it("is what npx runs", () => {
    expect(run(inject("consumer"), "npx", "--offline", "blobcodec", "--version")).toMatch(/^\d+\.\d+\.\d+\n$/);
  });

  it.each(DRIVERS)("reads a database with %s, quietly, and leaves it as it was", async (name, node, driver) => {
    if (name === "better-sqlite3") await installNested("test/drivers");
    const { blobcodec, contents } = installed(node, driver);
    const before = contents();
    expect(blobcodec("decode a.db t v --format f64be")).toMatchObject({
      status: 0,
      stdout: "9007199254740993,1.5,-2\n",
      stderr: "",
    });
    expect(blobcodec("inspect a.db")).toMatchObject({
      stdout: expect.stringMatching(/^t\.v: 1 row, 16 bytes/),
      stderr: "",
    });
    expect(blobcodec("compare a.db t v --format f64be").stdout).toContain("wasm and JS agree");
    expect(contents()).toEqual(before);
  });

  it.each(DRIVERS)("tells a locked database and a parameter from other faults with %s", async (name, node, driver) => {
    if (name === "better-sqlite3") await installNested("test/drivers");
    const { blobcodec, db } = installed(node, driver);
    expect(blobcodec("decode a.db t v --format f64be --where v<>x'ff'")).toMatchObject({ status: 0, stderr: "" });
    expect(blobcodec("decode a.db t v --format f64be --where v=?").stderr).toMatch(/has a parameter/);
    db.exec("pragma journal_mode = delete; begin exclusive");
    expect(blobcodec("inspect a.db").stderr).toMatch(/locked by another program/);
  });

  it("says in one line what to install where there is no driver, and still reads files", () => {
    const { blobcodec } = installed(process.execPath);
    expect(blobcodec("inspect a.db")).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^blobcodec: .*npm install libsql.*\n$/),
    });
    expect(blobcodec("decode - --format i16be", Buffer.of(255, 254)).stdout).toBe("-2\n");
  });
});
