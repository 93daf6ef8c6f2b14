// The command as installed from the tarball, with each driver that it can find, and with none.
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import Database from "libsql";
import { beforeAll, describe, expect, inject, it, onTestFinished } from "vitest";
import { CHILD_ENV, installNested } from "../../scripts/nested.js";
import { nodeOf, versioned } from "../versions/runtimes.js";
import { run, runtime } from "./install.js";

const HAS_OWN_SQLITE = Number.parseInt(process.versions.node, 10) > 20;
const DRIVERS = [
  ["Node 24 alone", runtime("node"), undefined],
  ["libsql", process.execPath, "node_modules/libsql"],
  ["better-sqlite3", process.execPath, "test/drivers/node_modules/better-sqlite3"],
  ["the oldest node:sqlite", nodeOf("oldest"), undefined],
  ["the oldest libsql", process.execPath, versioned("libsql-oldest")],
  ["the oldest better-sqlite3", process.execPath, versioned("better-sqlite3-oldest")],
];

beforeAll(() => Promise.all(["test/drivers", "test/versions"].map(installNested)), 1_200_000);

/** A copy of the installed package, beside a database whose one row is still in its WAL. */
function installed(node, driver) {
  const cwd = mkdtempSync(join(tmpdir(), "blobcodec-"));
  cpSync(join(inject("consumer"), "node_modules"), join(cwd, "node_modules"), {
    recursive: true,
    verbatimSymlinks: true,
  });
  if (driver) symlinkSync(resolve(driver), join(cwd, "node_modules", basename(driver, "-oldest")));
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
    cwd,
    contents: () => ["a.db", "a.db-wal"].map((name) => readFileSync(join(cwd, name))),
    blobcodec: (line, input) =>
      spawnSync("node_modules/.bin/blobcodec", Array.isArray(line) ? line : line.split(" "), {
        cwd,
        env,
        input,
        encoding: "utf8",
      }),
  };
}

describe("the installed command", () => {
  it("is what npx runs", () => {
    expect(run(inject("consumer"), "npx", "--offline", "blobcodec", "--version")).toMatch(/^\d+\.\d+\.\d+\n$/);
  });

  it.each(DRIVERS)("reads a database with %s, quietly, and leaves it as it was", (_, node, driver) => {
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

  it.each(DRIVERS)("tells a locked database and a parameter from other faults with %s", (_, node, driver) => {
    const { blobcodec, db } = installed(node, driver);
    expect(blobcodec("decode a.db t v --format f64be --where v<>x'ff'")).toMatchObject({ status: 0, stderr: "" });
    expect(blobcodec("decode a.db t v --format f64be --where v=?").stderr).toMatch(/has a parameter/);
    db.exec("pragma journal_mode = delete; begin exclusive");
    expect(blobcodec("inspect a.db").stderr).toMatch(/locked by another program/);
  });

  it.each(DRIVERS)("reads the file that is named, and no neighbour, with %s", (_, node, driver) => {
    const { blobcodec, cwd } = installed(node, driver);
    mkdirSync(join(cwd, "sub/inner"), { recursive: true });
    symlinkSync("sub/inner", join(cwd, "link"));
    const other = new Database(join(cwd, "other"));
    other.exec("create table t (v); insert into t values (x'07')");
    other.close();
    for (const name of ["a.db ", "a.db\u00a0", "a.db\n", " a.db", "a.db?x#y", "a%2edb", "file:a.db", ":memory:"]) {
      cpSync(join(cwd, "other"), join(cwd, name));
      expect(blobcodec(["decode", name, "t", "v", "--format", "u8"]).stdout, name).toBe("1,7\n");
    }
    cpSync(join(cwd, "other"), join(cwd, "sub/a.db"));
    expect(blobcodec("decode link/../a.db t v --format u8").stdout).toBe("1,7\n");
  });

  it.each(DRIVERS)("names a hot journal, and a cure that works, with %s", (_, node, driver) => {
    const { blobcodec, db, cwd } = installed(node, driver);
    db.exec(`pragma journal_mode = delete; pragma cache_size = 1; begin; update t set v = zeroblob(1e6)`);
    for (const side of ["", "-journal"]) cpSync(join(cwd, `a.db${side}`), join(cwd, `b.db${side}`));
    const { status, stderr } = blobcodec("decode b.db t v --format f64be");
    expect([status, stderr]).toEqual([1, expect.stringMatching(/interrupted, and \S*b\.db-journal .*do not delete/)]);
    run(cwd, "sh", "-c", /sqlite3 .*/.exec(stderr)[0]);
    expect(blobcodec("decode b.db t v --format f64be").stdout).toBe("9007199254740993,1.5,-2\n");
  });

  it("under npx, gives a command that works where there is no driver", () => {
    const cwd = mkdtempSync(join(tmpdir(), "blobcodec-"));
    onTestFinished(() => rmSync(cwd, { recursive: true }));
    run(cwd, "sqlite3", "a.db", "create table t (v); insert into t values (x'07')");
    const env = {
      ...CHILD_ENV,
      npm_config_cache: join(cwd, "cache"),
      npm_config_yes: "true",
      NODE_OPTIONS: HAS_OWN_SQLITE ? "--no-experimental-sqlite" : "",
    };
    const decode = (start) => {
      const line = `${start.replace("-p blobcodec", `-p ${inject("tarball")}`)} decode a.db t v --format u8`;
      return spawnSync("sh", ["-c", line], { cwd, env, encoding: "utf8" });
    };
    const [, advice] = /: (npx .*) …/.exec(decode("npx -p blobcodec blobcodec").stderr);
    expect(decode(advice).stdout).toBe("1,7\n");
  }, 120_000);

  it("says in one line what to install where there is no driver, and still reads files", () => {
    const { blobcodec } = installed(process.execPath);
    expect(blobcodec("inspect a.db")).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^blobcodec: .*npm install libsql.*\n$/),
    });
    expect(blobcodec("decode - --format i16be", Buffer.of(255, 254)).stdout).toBe("-2\n");
  });
});
