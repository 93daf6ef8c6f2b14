import { randomBytes } from "node:crypto";
import { copyFileSync } from "node:fs";
import Database from "libsql";
import { describe, expect, it, onTestFinished } from "vitest";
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
