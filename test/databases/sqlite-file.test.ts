import { readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { deflateSync } from "node:zlib";
import Database from "libsql";
import { expect, it } from "vitest";
import { npy, sliced, transformed, zlib } from "../../src/entries/formats.js";
import { record } from "../../src/entries/records.js";
import { readBatches, readColumn, readTable, sqliteFile } from "../../src/entries/sqlite.js";
import { codec, decode, encode } from "../../src/index.js";
import { checkSqliteFiles } from "../fuzz/sqlite-files.js";
import { bothBackends } from "../support/backends.js";
import { atOffset, bufferOf, fails, hex, thrown } from "../support/bytes.js";
import { kernelCalls } from "../support/count-kernel-calls.js";
import { agreeWithSqlite, readerOf } from "../support/sqlite-files.js";
import { filledDatabase, temporaryFile, variedRows } from "./sqlite-tables.js";

const upTo = (count) => `with recursive n(i) as (select 1 union all select i + 1 from n where i < ${count})`;

/** A connection, and the bytes of its file. */
function made(sql, rows = []) {
  const path = temporaryFile();
  const db = filledDatabase((file) => new Database(file), `pragma synchronous = off; ${sql}`, rows, path);
  return { db, path, bytes: readFileSync(path) };
}

const partsOf = ({ values, offsets, validity, keys }) => ({
  values: ArrayBuffer.isView(values) ? [hex(values), values.buffer.byteLength] : values,
  offsets,
  validity,
  keys,
});

it("reads generated databases and their logs as SQLite does", async () => {
  const before = kernelCalls.count;
  await checkSqliteFiles(20, 1);
  expect(kernelCalls.count, "wasm kernel calls").toBeGreaterThan(before);
});

bothBackends("a SQLite file", (o, test) => {
  const v = { ...o, table: "t", column: "v" };

  test("is read from any view or a reader, and is left as it was", () => {
    const { db, bytes } = made("create table t(k integer primary key, v)", variedRows(3000));
    const shared = new Uint8Array(new SharedArrayBuffer(bytes.length));
    shared.set(bytes);
    const shifted = atOffset(bytes, 3);
    const expected = partsOf(readColumn(db, { ...v, format: "u8" }));
    for (const source of [new DataView(shifted.buffer, 3, bytes.length), shared.buffer, readerOf(bytes)])
      expect(partsOf(readColumn(sqliteFile(source), { ...v, format: "u8" }))).toEqual(expected);
    expect(bytes.equals(shifted) && bytes.equals(shared)).toBe(true);
  });

  test("takes an into that lies beside its bytes, but none that overlaps them", () => {
    const { bytes } = made("create table t(k, v); insert into t values (1, x'0102'), (2, x'03')");
    const memory = new Uint8Array(bytes.length + 3);
    memory.set(bytes);
    const file = sqliteFile(memory.subarray(0, bytes.length));
    const readInto = (start) => readColumn(file, { ...v, format: "u8", into: memory.subarray(start) });
    expect(() => readInto(bytes.length - 1)).toThrow("into must not overlap the bytes of the database.");
    expect([...readInto(bytes.length).values]).toEqual([1, 2, 3]);
    expect(bytes.equals(memory.subarray(0, bytes.length))).toBe(true);
  });

  test("gives every kind of format what a connection gives it", () => {
    const values = (row) => Float64Array.from({ length: row % 50 === 7 ? 700 : row % 9 }, (_, at) => row + at / 4);
    for (const [format, cellOf, options] of [
      ["f64be", (row) => encode(values(row), "f64be", o)],
      ["f64le", (row) => encode(values(row), "f64le", o), { as: "f32", scale: 2 }],
      ["f64le", (row) => encode([row, 0.5], "f64le", o), { length: 2 }],
      ["f64le", (row) => encode([row, 0.5], "f64le", o), { into: new Float64Array(5000) }],
      ["f64le", (row) => bufferOf(values(row)).toString("hex"), { encoding: "hex" }],
      [sliced("f64le", 3, -1), (row) => Buffer.concat([Buffer.from("abc"), bufferOf(values(row)), Buffer.of(9)])],
      [npy("f64"), (row) => encode(values(row), npy("f64"), o)],
      [zlib("f64le"), (row) => deflateSync(values(row))],
      [record({ a: "u32be", b: "i32le" }, { layout: "c" }), (row) => bufferOf(values(row))],
    ]) {
      const rows = Array.from({ length: 900 }, (_, row) => [row, row % 31 === 30 ? null : cellOf(row)]);
      const { db, bytes } = made("create table t(k, v)", rows);
      const [mine, theirs] = [sqliteFile(bytes), db].map((source) =>
        partsOf(readColumn(source, { ...v, format, ...options })),
      );
      expect(mine).toEqual(theirs);
    }
  });

  test("has the right size of result where even leaves hide a NULL row, a gap or another size", () => {
    for (const change of ["select 1", "update t set v = null", "delete from t", "update t set v = zeroblob(8)"]) {
      const { db, bytes } = made(`pragma page_size = 512; create table t(v);
        ${upTo(3000)} insert into t select cast(printf('%016d', i) as blob) from n; ${change} where ${change.includes(" t") ? "rowid = 77" : 1}`);
      const [mine, theirs] = [sqliteFile(bytes), db].map((source) =>
        partsOf(readColumn(source, { ...v, format: "u16be" })),
      );
      expect(mine).toEqual(theirs);
    }
  });

  test("reports bad rows, TEXT that holds bytes, the guard and progress as a connection does", () => {
    const { db, bytes } = made(`create table t(id integer primary key, v); ${upTo(9000)} insert into t select 2 * i,
      case i % 900 when 0 then x'010203' when 1 then cast(x'ff00c03f' as text) when 2 then 1e9 when 3 then null when 4 then 'text'
      when 5 then cast('[1.5,-2,0.2]' as blob) when 6 then zeroblob(9001) else x'0000803f' end from n`);
    const [mine, theirs] = [sqliteFile(bytes), db].map((source) => {
      const seen = { bad: [] };
      const fields = {
        id: "value",
        v: codec("f32le", { onBadRow: ({ message, row, key }) => seen.bad.push([message, row, key]) }),
      };
      const onProgress = (progress) => Object.assign(seen, progress);
      const batches = [...readBatches(source, { ...o, table: "t", key: "ID", fields, rows: 999, onProgress })];
      const error = thrown(() => readTable(source, { ...o, table: "t", fields: { v: "f32le" } }));
      return [batches.map(({ id, v }) => [id, partsOf(v)]), seen, { ...error }, error.message];
    });
    expect(mine[1].bad).toHaveLength(50);
    expect(mine).toEqual(theirs);
  });

  test("reads wide tables, whose headers leave their page", () => {
    const names = Array.from({ length: 700 }, (_, place) => `c${place}`);
    const { db, bytes } = made(`pragma page_size = 512; create table t(${names}, v);
      ${upTo(3)} insert into t(c0, c699, v) select i, 'last', x'0708' from n; create table small(v); insert into small values (x'01')`);
    const fields = Object.fromEntries(names.map((name) => [name, "value"]));
    expect(readTable(sqliteFile(bytes), { ...o, table: "t", fields })).toEqual(readTable(db, { table: "t", fields }));
    expect([...readColumn(sqliteFile(bytes), { ...v, format: "u16be" }).values]).toEqual([0x708, 0x708, 0x708]);
  });

  test("lets a reader, a format and onBadRow call the library, and read other files", () => {
    const rows = variedRows(400);
    const { db, bytes } = made("create table t(k, v)", rows);
    const other = sqliteFile(made(`create table t(v); ${upTo(90)} insert into t select zeroblob(900) from n`).bytes);
    const meddle = () => readColumn(other, { ...v, format: "i16be" }) && decode(new Uint8Array(9000), "i24be", o);
    const inner = readerOf(bytes);
    const file = sqliteFile({
      size: bytes.length,
      read: (into, position) => [inner.read(into, position), meddle()][0],
    });
    const options = {
      ...v,
      format: transformed("i16be", { read: (cell) => meddle() && cell }),
      onBadRow: meddle,
      guard: false,
    };
    expect(partsOf(readColumn(file, options))).toEqual(partsOf(readColumn(db, options)));
  });

  test("is read about once in batches, also where it is scattered, and little of it for a small table", () => {
    const { bytes } = made(`create table small(v); insert into small values (x'07'); create table t(v);
      ${upTo(4000)} insert into t(rowid, v) select i * 7919 % 10007, zeroblob(i % 9 * 700) from n`);
    const reader = readerOf(bytes);
    readTable(sqliteFile(reader), { ...o, table: "small", fields: { v: "u8" } });
    expect(reader.asked).toBeLessThan(bytes.length / 100);
    expect([...readBatches(sqliteFile(reader), { ...o, table: "t", fields: { v: "u8" }, rows: 100 })]).toHaveLength(40);
    expect(reader.asked).toBeLessThan(6 * bytes.length);
  });

  test("is refused once it has changed, in a call or between batches", () => {
    const { db, path, bytes } = made(`create table t(v); ${upTo(9)} insert into t select x'01' from n`);
    const file = sqliteFile({
      size: bytes.length,
      read: (into, position) => readFileSync(path).copy(into, 0, position),
    });
    const batches = readBatches(file, { ...o, table: "t", fields: { v: "u8" }, rows: 2 });
    batches.next();
    db.exec("update t set v = x'02'");
    expect(() => batches.next()).toThrow(/database has changed/);
    expect(() => file.tables()).toThrow(/database has changed/);
  });

  test("takes the committed frames of its log, and sees a restart of that", () => {
    const { db, path } = made(`pragma journal_mode = wal; pragma wal_autocheckpoint = 0; pragma cache_size = 2;
      create table t(v); ${upTo(50)} insert into t select zeroblob(3000) from n`);
    const live = (name) => ({
      size: readFileSync(name).length,
      read: (into, at) => readFileSync(name).copy(into, 0, at),
    });
    db.exec(`begin; ${upTo(300)} insert into t select zeroblob(3000) from n`);
    const file = sqliteFile(live(path), { wal: live(`${path}-wal`) });
    expect(readColumn(file, { ...v, format: "u8" })).toHaveLength(50);
    expect(() => sqliteFile(readFileSync(path))).toThrow(/WAL mode.*wal: null/);
    expect(sqliteFile(readFileSync(path), { wal: null }).tables()).toEqual([]);
    fails(() => sqliteFile(readFileSync(path), { wal: readFileSync(path) }), "BAD_HEADER", {
      message: /is a database/,
    });
    // Windows locks a part of this file.
    if (process.platform !== "win32")
      fails(() => sqliteFile(readFileSync(path), { wal: readFileSync(`${path}-shm`) }), "BAD_HEADER", {
        message: /-shm/,
      });
    const otherPages = made("pragma page_size = 512; create table t(v)").bytes;
    fails(() => sqliteFile(otherPages, { wal: readFileSync(`${path}-wal`) }), "BAD_HEADER", {
      message: /another database/,
    });
    db.exec("rollback; pragma wal_checkpoint(restart); insert into t values (x'08')");
    expect(() => readColumn(file, { ...v, format: "u8" })).toThrow(/has changed/);
  });

  test("takes a log whose checksums are big-endian", () => {
    const { path, bytes } = made(`pragma page_size = 512; pragma journal_mode = wal; create table t(v);
      ${upTo(50)} insert into t select randomblob(9 * i) from n`);
    const wal = readFileSync(`${path}-wal`);
    wal[3] |= 1;
    let [first, second] = [0, 0];
    function sign(at, ...parts) {
      const words = Buffer.concat(parts.map(([start, size]) => wal.subarray(start, start + size)));
      for (let word = 0; word < words.length; word += 8) {
        first = (first + words.readUInt32BE(word) + second) >>> 0;
        second = (second + words.readUInt32BE(word + 4) + first) >>> 0;
      }
      wal.writeBigUInt64BE((BigInt(first) << 32n) + BigInt(second), at);
    }
    sign(24, [0, 24]);
    for (let at = 32; at < wal.length; at += 24 + 512) sign(at + 16, [at, 8], [at + 24, 512]);
    const copy = temporaryFile();
    writeFileSync(copy, bytes);
    writeFileSync(`${copy}-wal`, wal);
    const file = sqliteFile(bytes, { wal });
    expect(readColumn(file, { ...v, format: "u8" })).toHaveLength(50);
    agreeWithSqlite(
      file,
      filledDatabase((name) => new Database(name), "", [], copy),
      o,
    );
  });

  test("reads odd declarations as SQLite does", () => {
    const past53 = "9007199254740993";
    const { db, bytes } = made(`create table 表\u3000一(a integer constraint b\u00a0c not null, primary key (a));
      create table ported([id] [int] identity(1, 1) not null, [price] [decimal](10, 2), n "integer" x primary key);
      create table noted(a double (10 /* points */, 2), b real /* points */ generated always as (${past53}) stored,
        c "real" generated always as (${past53}) stored);
      create table shuffled(a) random rowid; create table comma(a int), strict;
      insert into 表\u3000一 values (5); insert into ported values (1, 2.5, 7); insert into noted values (${past53});
      insert into shuffled values (1), (2); insert into comma values (3);
      alter table ported add yes text default true; alter table ported add never text default (false)`);
    agreeWithSqlite(sqliteFile(bytes), db, o);
  });

  test("reads the tables beside those that need a driver", () => {
    const { db, bytes } =
      made(`create table t(k, v, w as (v)); insert into t values (1, x'01'); create view shown as select * from t;
      create table tree(k primary key, v) without rowid; create virtual table words using fts5(v); insert into words values ('a');
      create table strict(r real, a any, i integer primary key autoincrement) strict; insert into strict values (2, 2, 5);
      alter table strict add late any default '12'; create table odd(v [a] real); create table cut(v integer generated always primary key); create index i on t(k);
      alter table t add changed text default 5; alter table t add summed integer default '12'`);
    const file = sqliteFile(bytes);
    for (const call of [
      { where: "k > 1" },
      { key: "k" },
      ...["w", "changed", "summed"].map((name) => ({ fields: { [name]: "value" } })),
      ...["shown", "tree", "words", "odd", "cut"].map((table) => ({ table })),
    ]) {
      const error = thrown(() => readTable(file, { ...o, table: "t", fields: { v: "u8" }, ...call }));
      expect([error.name, error.message]).toEqual(["TypeError", expect.stringMatching(/needs a driver/)]);
    }
    expect([...readColumn(file, { ...v, format: "u8" }).values]).toEqual([1]);
    expect(() => readColumn(file, { ...v, column: "x", format: "u8" })).toThrow(/one of "k", "v"/);
    expect(readTable(file, { ...o, table: "sqlite_sequence", fields: { seq: "value" } })).toEqual({ seq: [5] });
    db.exec("drop view shown; drop table odd; drop table cut; drop table t");
    agreeWithSqlite(sqliteFile(readFileSync(db.prepare("select file from pragma_database_list").get().file)), db, o);
  });
});

it("lists no table or column whose name is not valid text", () => {
  const { bytes } = made("create table t(v, badA, badB); create table badB(v)");
  const file = sqliteFile(
    Buffer.from(bytes.toString("latin1").replaceAll("badA", "bad\xfe").replaceAll("badB", "bad\xff"), "latin1"),
  );
  expect(file.tables()).toEqual([{ name: "t", columns: ["v"] }]);
});

it("leaves to a driver a default that an empty type converts, and a declaration of over a million characters", () => {
  const { bytes } = made(`create table t(v); insert into t values (1); alter table t add late "" default '12';
    create table long(v check (v in (${"1,".repeat(500_000)}1))); create table noted(v /*${"-".repeat(999_000)}*/)`);
  const file = sqliteFile(bytes);
  expect(file.tables().map(({ name }) => name)).toEqual(["t", "noted"]);
  expect(() => readTable(file, { table: "t", fields: { late: "value" } })).toThrow(/needs a driver/);
  expect(() => readTable(file, { table: "long", fields: { v: "value" } })).toThrow(/needs a driver/);
});

it("refuses what is no file, and names the cause", () => {
  const { bytes } = made("create table t(v)");
  for (const [call, message] of [
    [() => sqliteFile("a.db"), /opens no file.*connection/],
    [() => sqliteFile(pathToFileURL("a.db")), /opens no file/],
    [() => sqliteFile(bytes, { wal: "a.db-wal" }), /^wal must be.*opens no file/],
    [() => sqliteFile(new Blob([bytes])), /arrayBuffer/],
    [() => sqliteFile(bytes, { wall: null }), /"wal"/],
    [() => sqliteFile({ read() {} }), /size/],
    [() => sqliteFile({ size: 9, read: async () => 9 }), /result of read/],
  ])
    expect(thrown(call)).toMatchObject({ name: "TypeError", message: expect.stringMatching(message) });
  fails(() => sqliteFile(Buffer.alloc(4096, 7)), "BAD_HEADER", { message: /encrypted/ });
  fails(() => sqliteFile(Buffer.from(bytes).fill(255, 19, 20)), "BAD_HEADER", { offset: 19 });
  const cut = sqliteFile({ ...readerOf(bytes.subarray(0, 5000)), size: bytes.length });
  fails(() => readTable(cut, { table: "t", fields: { v: "u8" } }), "BAD_LENGTH", { message: /page 2/ });
  expect(sqliteFile(new Uint8Array(0)).tables()).toEqual([]);
});

it("trusts the header's count of pages only while the change counter agrees", () => {
  const { bytes } = made("create table t(v); insert into t values (x'01')");
  const read = (file) => [...readColumn(sqliteFile(file), { table: "t", column: "v", format: "u8" }).values];
  bytes.writeUInt32BE(1, 28);
  fails(() => read(bytes), "BAD_INPUT", { message: /page 2/ });
  bytes[95]++;
  expect(read(bytes)).toEqual([1]);
});
