import { randomBytes } from "node:crypto";
import { copyFileSync } from "node:fs";
import Database from "libsql";
import { describe, expect, it, onTestFinished } from "vitest";
import { rewriteFile, SPOILT_NAMES } from "../databases/sqlite-tables.js";
import { f64be, failure, newFolder } from "./folder.js";

const DECODE = "blobcodec decode a.db t v --format f64be";

function withTable() {
  const folder = newFolder();
  folder.database("a.db", "create table t (id, v); create view bare as select v from t", [[1, f64be(1.5)]]);
  return folder;
}

function openWriter(folder, sql) {
  const db = new Database(folder.path("a.db"));
  onTestFinished(() => db.close());
  db.exec(sql);
}

describe("a database", () => {
  it("shows the committed rows of its WAL, with a live writer or after a crash, and is not changed", () => {
    const folder = withTable();
    const insert = "insert into t values (2, x'4000000000000000')";
    openWriter(folder, `pragma journal_mode = wal; ${insert}; begin; ${insert}`);
    for (const side of ["", "-wal"]) copyFileSync(folder.path(`a.db${side}`), folder.path(`crashed.db${side}`));
    for (const name of ["a.db", "crashed.db"]) {
      const contents = () => [folder.read(name), folder.read(`${name}-wal`)];
      const before = contents();
      expect(folder.run("decode", name, "t", "v", "--format", "f64be").stdout).toBe("1,1.5\n2,2\n");
      expect(contents()).toEqual(before);
    }
  });

  it("is read from standard input, as a view, and without a rowid", () => {
    const { database, shell, list } = withTable();
    database("a.db", "create view w as select * from t; create table k (v, id primary key) without rowid");
    database("a.db", "insert into k select v, 'one' from t");
    expect(shell("cat a.db | blobcodec decode - w v --format f64be").stdout).toBe("1,1.5\n");
    expect(shell("blobcodec decode a.db k v --format f64be").stdout).toBe("one,1.5\n");
    expect(list()).toEqual(["a.db"]);
  });

  it("in WAL mode is refused on standard input, which lacks the WAL", () => {
    const folder = withTable();
    const piped = DECODE.replace("a.db", "-");
    expect(folder.shell(`${piped} < a.db`).stderr).toBe("");
    openWriter(folder, "pragma journal_mode = wal; insert into t values (2, x'4000000000000000')");
    for (const line of [`${piped} < a.db`, `cat a.db | ${DECODE.replace("a.db", "/dev/stdin")}`])
      expect(folder.shell(line)).toMatchObject({ ...failure(2, /WAL database.*path/), stdout: "" });
    expect(folder.shell(DECODE)).toMatchObject({ stdout: "1,1.5\n2,2\n", stderr: "" });
    expect(folder.shell(`${DECODE} >> a.db-wal`)).toMatchObject(failure(2, /part of the input/));
  });

  it("gives the bytes of TEXT that holds them, to decode and to compare", () => {
    const { database, shell } = newFolder();
    database("a.db", "create table t (v); insert into t values (x'3ff80000' || x'00000000'), (x'40' || zeroblob(7))");
    expect(shell(DECODE).stdout).toBe("1,1.5\n2,2\n");
    expect(shell(`${DECODE} --key v`).stdout).toBe("x'3ff8000000000000',1.5\nx'4000000000000000',2\n");
    expect(shell(DECODE.replace("decode", "compare")).stdout).toMatch(/rowid 1: \[1\.5]\n.*rowid 2: \[2]\n/);
  });

  it.each(["w v", "t g"])("computes no row that --where excludes: %s", (names) => {
    const { database, shell } = newFolder();
    database(
      "a.db",
      `create table t (id, j, v); insert into t values (1, '{"n":2}', x'01000200'), (2, 'oops', x'0300');
      alter table t add g as (substr(v, 1, j ->> 'n')); create view w as select id, g as v from t`,
    );
    const words = `a.db ${names} --format u16le --where`;
    expect(shell(`blobcodec decode ${words} 'id = 1 -- one'`)).toMatchObject({ status: 0, stdout: "1,1\n" });
    expect(shell(`blobcodec decode ${words} 0`)).toMatchObject({ status: 0, stdout: "" });
    expect(shell(`blobcodec compare ${words} 'id = 1'`).stdout).toMatch(/^1 row, 1 value/);
  });

  it("takes a condition with a blob that is not UTF-8", () => {
    expect(withTable().shell(`${DECODE} --where "v <> x'ff'"`)).toMatchObject({ status: 0, stdout: "1,1.5\n" });
  });

  it("with names that are not UTF-8 is read as far as it can be", () => {
    const { database, path, shell } = withTable();
    database(
      "a.db",
      `create table aQQ (k, v); create index iQQ on aQQ (k); insert into aQQ select * from t;
      alter table t add bQQ typeQQ; create view w as select 0 as cQQ, k, v from aQQ where k > 0`,
    );
    rewriteFile(path("a.db"), ...SPOILT_NAMES);
    for (const table of ["t", "w"])
      expect(shell(`blobcodec decode a.db ${table} v --format f64be`).stdout).toBe("1,1.5\n");
    for (const names of ["a\ufffd v", "t b\ufffd", "t v --key b\ufffd"])
      expect(shell(`blobcodec decode a.db ${names} --format f64be`)).toMatchObject(failure(1, /not valid UTF-8/));
    expect(shell("blobcodec inspect a.db")).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/warning: a\ufffd .*not valid UTF-8.\n.*warning: t\.b\ufffd .*not valid UTF-8/),
      stdout: expect.stringMatching(/^t\.v: 1 row/),
    });
  });

  it.each(["UTF-16le", "UTF-16be"])("in %s has its names read", (encoding) => {
    const { database, shell } = newFolder();
    database(
      "a.db",
      `pragma encoding = '${encoding}'; create table é (k, 値)`,
      [[1, f64be(1.5)]],
      "insert into é values (?, ?)",
    );
    expect(shell("blobcodec decode a.db é 値 --format f64be").stdout).toBe("1,1.5\n");
  });

  it("is not changed by a condition that tries to write", () => {
    const { run, read } = withTable();
    const before = read("a.db");
    run("decode", "a.db", "t", "v", "--format", "f64be", "--where", "1); commit; drop table t; --");
    expect(read("a.db")).toEqual(before);
  });

  it.each([
    ["a.db tt v", /no table "tt"\. The tables are "bare", "t"/],
    ["a.db t w", /no column "w"\. The columns are "id", "v"/],
    ["a.db t v --key k", /no column "k".*"rowid"/],
    ["a.db t v --where 'id ='", /--where is not a valid condition/],
    ["a.db t v --where 'id = ?'", /--where .* has a parameter/],
    ["a.db bare v", /no other column to order/],
    ["a.db", /is a SQLite database\. Give its TABLE and COLUMN/],
  ])("answers the wrong names `%s` with the right ones", (words, message) => {
    expect(withTable().shell(`blobcodec decode ${words} --format f64be`)).toMatchObject(failure(2, message));
  });

  it("that needs a function or a collation of its application is inspected as far as it can be", () => {
    const { shell } = newFolder({
      "make.py": `import sqlite3
db = sqlite3.connect("a.db")
db.create_collation("own", lambda a, b: 0)
db.create_function("own", 1, lambda v: v, deterministic=True)
db.executescript("create table t (k text collate own, g as (own(v)), v); create index i on t (k); insert into t (v) values (x'00')")`,
    });
    expect(shell("/usr/bin/python3 make.py && blobcodec inspect a.db")).toMatchObject({
      ...failure(1, /Cannot read t\.g \(.*function/),
      stdout: expect.stringMatching(/^t\.v: 1 row/),
    });
  });

  it("that is locked gets one line", () => {
    const folder = withTable();
    openWriter(folder, "begin exclusive");
    expect(folder.shell(DECODE)).toMatchObject(failure(1, /a\.db is locked/));
  });

  it("that is encrypted or truncated gets one line", () => {
    const { shell, path } = newFolder({
      "random.db": randomBytes(8192),
      "cut.db": withTable().read("a.db").subarray(0, 5000),
    });
    const db = new Database(path("a.db"), { encryptionKey: "secret" });
    db.exec("create table t (v)");
    db.close();
    for (const [name, words] of Object.entries({
      "a.db": /encrypted/,
      "random.db": /encrypted/,
      "cut.db": /truncated/,
    })) {
      expect(shell(`blobcodec inspect ${name}`)).toMatchObject(failure(1, words));
      expect(shell(DECODE.replace("a.db", name))).toMatchObject(failure(1, words));
    }
  });
});
