// How readColumn divides a table into pages.
import assert from "node:assert/strict";
import { deflateSync } from "node:zlib";
import { expect } from "vitest";
import { sliced } from "../../src/entries/formats.js";
import { readColumn, readTable } from "../../src/entries/sqlite.js";
import { codec } from "../../src/index.js";
import { fails, randomBytes, seeded } from "../support/bytes.js";
import { blobsIn, listed, rowByRow, watching } from "./sqlite-reads.js";
import { filledDatabase, rewrittenDatabase, TABLE, variedRows } from "./sqlite-tables.js";

/** Cells of two bytes that start with `MARK`, so that a longer blob that starts so is a page. */
const MARK = 0xfe;
const markedRows = Array.from({ length: 100 }, (_, row) => [3 * row, Buffer.of(MARK, row)]);
const cellsIn = (row) => blobsIn(row).find(([, bytes]) => bytes[0] === MARK);
const isPage = (row) => cellsIn(row)?.[1].length > 2;

export function pageCases(open, o, test) {
  const database = (...args) => filledDatabase(open, ...args);
  const read = (db, more) => readColumn(db, { ...o, table: "t", column: "v", format: "u8", ...more });

  /** Reads `markedRows`, checks the result, and tells in which ways the driver handed the cells over. */
  function waysOfReading(db, where, tamper = (_) => {}) {
    const ways = new Set();
    const onRow = (row) => {
      if (cellsIn(row)) ways.add(isPage(row) ? "in pages" : "singly");
      tamper(row);
    };
    const expected = rowByRow(db, `select k, v from t where ${where ?? 1} order by k`);
    expect(listed(read(watching(db, { onRow }), { where }))).toEqual(expected);
    return [...ways];
  }

  test("reads a rowid table in pages, and row by row if a page comes out of order", () => {
    const db = database(TABLE, markedRows);
    expect(waysOfReading(db)).toEqual(["in pages"]);
    db.exec("pragma reverse_unordered_selects = on");
    expect(waysOfReading(db)).toEqual(["in pages", "singly"]);
  });

  test("reads long uneven rows among NULL, empty and short ones", () => {
    const sizeOf = (row) => (row > 300 || row % 7 === 3 ? row % 3 : 20_000 + 31 * row);
    const rows = Array.from({ length: 700 }, (_, row) => [
      2 * row,
      row % 11 === 5 ? null : randomBytes(sizeOf(row), row),
    ]);
    const db = database(TABLE, rows);
    for (const where of [undefined, "k % 3"]) {
      const kept = rows.filter(([key]) => !where || key % 3);
      const { keys, values, offsets } = read(db, { where });
      expect([keys, values.buffer.byteLength]).toEqual([kept.map(([key]) => key), offsets.at(-1)]);
      assert(Buffer.concat(kept.flatMap(([, cell]) => (cell ? [cell] : []))).equals(values));
    }
  });

  test("reads no pages where stale statistics would make each a scan of the table", () => {
    // With one row, SQLite plans a scan. With five, it plans a search that has no upper bound.
    for (const first of [1, 5]) {
      const values = Array.from({ length: first }, (_, row) => `(${-9999 - row}, x'fe01')`);
      const db = database(`${TABLE}; insert into t values ${values}; analyze`, markedRows);
      for (const where of [undefined, "k > -9999"]) expect(waysOfReading(db, where)).toEqual(["singly"]);
    }
  });

  test("reads pages under a condition, and loses no row if a page comes back without them", () => {
    const db = database(TABLE, markedRows);
    expect(waysOfReading(db, "k % 2")).toEqual(["in pages"]);
    // libsql binds NULL for a list of rowids that is past the length limit.
    let pages = 0;
    const emptySecondPage = (row) => {
      if (isPage(row) && ++pages === 2) for (const name of Object.keys(row)) row[name] = null;
    };
    expect(waysOfReading(db, "k % 2", emptySecondPage)).toEqual(["in pages", "singly"]);
  });

  test("goes on row by row if any page or list of rowids is too big for the connection", () => {
    const db = database(TABLE, markedRows);
    for (const tooBig of [Object.assign(new Error(), { code: "SQLITE_TOOBIG" }), new RangeError()]) {
      for (const where of [undefined, "k % 7"]) {
        for (const limit of [30, 100]) {
          const refuseLongBlobs = (row) => {
            if (blobsIn(row).some(([, bytes]) => bytes.length > limit)) throw tooBig;
          };
          expect(waysOfReading(db, where, refuseLongBlobs)).toContain("singly");
        }
      }
    }
    // Consecutive rowids are not listed, so here it is the second page that is too big.
    db.exec("update t set k = k / 3");
    const refuseLongPages = (row) => {
      if (cellsIn(row)?.[1].length > 100) throw new RangeError();
    };
    expect(waysOfReading(db, undefined, refuseLongPages)).toEqual(["in pages", "singly"]);
  });

  test.early("names a write from onBadRow that takes away a row which is yet to be fetched", () => {
    // Text is fetched after its page, and so is a long blob.
    for (const cell of ["'\\x01'", "zeroblob(200000)"]) {
      const db = database(`create table t (v, w); insert into t values (x'00', ${cell}), (x'0000', ${cell})`);
      const v = codec("u16le", { onBadRow: () => db.exec("delete from t where rowid = 1") });
      // better-sqlite3 refuses the write itself.
      expect(() => readTable(db, { ...o, table: "t", fields: { v, w: "u8" } })).toThrow(/connection wrote|busy/);
    }
  });

  test.early("ends, and says why, if rows are added as fast as they are read", () => {
    const db = database(
      TABLE,
      Array.from({ length: 20 }, (_, row) => [row, Buffer.alloc(300_000)]),
    );
    let added = 0;
    const onProgress = ({ rows }) => {
      assert.ok(++added < 50);
      if (rows >= 16) db.exec("insert into t (v) values (zeroblob(300000))");
    };
    // better-sqlite3 refuses the write itself.
    expect(() => read(db, { onProgress })).toThrow(/connection wrote|busy/);
  });

  test("decodes whole pages at once, and still names the key of a bad value in one", () => {
    const db = database(
      TABLE,
      Array.from({ length: 9000 }, (_, row) => [
        2 * row,
        randomBytes(8 + 8 * (row % 3), row)
          .fill(0, 0, 2)
          .fill(0, 8, 10)
          .fill(0, 16, 18),
      ]),
    );
    expect(listed(read(db))).toEqual(rowByRow(db, "select k, v from t"));
    db.exec("update t set v = x'00000000000000017fffffffffffffff' where k = 10000");
    fails(() => read(db, { format: "i64be", as: "f64" }), "OUT_OF_RANGE", {
      row: 5000,
      index: 1,
      message: /rowid 10000/,
    });
  });

  test("leaves out each cell's header and trailer, whatever lies between the cells", () => {
    const rows = variedRows(1200).map(([key, cell], row) => [
      key,
      cell && Buffer.concat([Buffer.alloc(5, row), cell, cell, Buffer.alloc(2, ~row)]),
    ]);
    const db = database(TABLE, rows);
    for (const format of ["u8", "u16le"]) {
      const between = rowByRow(db, "select k, substr(v, 6, length(v) - 7) from t");
      assert.deepEqual(listed(read(db, { format: sliced(format, 5, -2) })), between);
    }
    assert.deepEqual(listed(read(db, { offset: 5 })), rowByRow(db, "select k, substr(v, 6) from t"));
  });

  test("checks the cell with a header as a whole, and the values after it", () => {
    const sound = Buffer.alloc(11 + 16);
    const db = database(
      TABLE,
      Array.from({ length: 100 }, (_, row) => [row, sound]),
    );
    const withRow = (cell, as) => () => {
      db.exec(`update t set v = x'${cell.toString("hex")}' where k = 50`);
      readTable(db, { ...o, table: "t", fields: { v: codec(sliced("i64be", 11), { as }) } });
    };
    const stream = deflateSync(Buffer.alloc(13, 200), { level: 0 });
    fails(withRow(Buffer.from("[1,2,3,4,5,0.1234567890123]")), "BAD_INPUT", { row: 50 });
    fails(withRow(Buffer.concat([Buffer.alloc(11), stream])), "BAD_INPUT", { row: 50 });
    fails(withRow(Buffer.from(sound).fill(127, 19), "f64"), "OUT_OF_RANGE", { row: 50, index: 1, offset: 19 });
    fails(withRow(sound.subarray(0, 2)), "BAD_LENGTH", { row: 50 });
  });

  test("notices each break in a run of short blobs", () => {
    const db = database(
      TABLE,
      Array.from({ length: 7000 }, (_, row) => [row - 20, randomBytes(row % 5, row)]),
    );
    const changes = [
      "select 1",
      "delete from t where k = 6000",
      "delete from t where k between 2044 and 6500",
      "update t set v = null where k = 6000",
      "update t set v = iif(k = 6000, x'010203', x'0102030405') where k in (6000, 6001)",
      "update t set v = zeroblob(140000) where k = 6000",
      "update t set v = '\\x01' where k = 6000",
      "update t set k = k + 9007199254737992",
      "update t set k = k + 9007199254737993",
    ];
    for (const change of changes) {
      db.exec(`begin; ${change}`);
      const expected = rowByRow(db, "select k, iif(typeof(v) = 'text', x'01', v) from t");
      assert.deepEqual(listed(read(db)), expected, change);
      db.exec("rollback");
    }
  });

  test("holds a run of short blobs to every field, to the condition and to exact rowids", () => {
    const db = database("create table t (k integer primary key, v, w)", []);
    db.exec(`with recursive n(k) as (select 1 union all select k + 1 from n where k < 100)
      insert into t select k, x'01', x'02' from n`);
    const table = (more) => readTable(db, { ...o, table: "t", fields: { k: "value", v: "u8", w: "u8" }, ...more });
    const upTo = (length) => Array.from({ length }, (_, row) => row + 1);
    expect(table({ where: "k <= 50" }).k).toEqual(upTo(50));
    for (const column of ["v", "w"]) {
      // Each text has the length of a blob that could stand there.
      for (const other of ["7", "'a'", "''"]) {
        db.exec(`begin; update t set ${column} = ${other} where k = 50`);
        fails(table, "BAD_INPUT", { row: 49 });
        db.exec("rollback");
      }
    }
    const shift = 2n ** 53n - 50n;
    db.exec(`update t set k = k + ${shift}`);
    expect(table().k.map((key) => Number(BigInt(key) - shift))).toEqual(upTo(100));
  });

  test("fetches a page's cells one by one if they do not add up to their sizes", () => {
    const cutPage = (row) => {
      if (!isPage(row)) return;
      const [name, bytes] = cellsIn(row);
      row[name] = bytes.slice(1);
    };
    expect(waysOfReading(database(TABLE, markedRows), undefined, cutPage)).toEqual(["in pages", "singly"]);
  });

  test("asks at most three queries for a thousand short rows", () => {
    const rows = Array.from({ length: 20_000 }, (_, row) => [row, randomBytes(40 + (row % 5), row)]);
    const db = database(TABLE, rows.slice(0, 5000));
    const queries = (handle, where) => {
      let runs = 0;
      read(watching(handle, { onRun: () => runs++ }), { where });
      return runs;
    };
    const larger = database(TABLE, rows);
    for (const where of [undefined, "k % 7"]) expect(queries(larger, where) - queries(db, where)).toBeLessThan(45);
  });

  test("keeps the order of short, long, NULL and text cells, whatever their mix", () => {
    const random = seeded(3);
    const sizes = [
      () => 9000,
      () => (random() < 0.15 ? 140_000 : 600),
      () => 0,
      () => 2 + 2 * Math.floor(40 * random()),
    ];
    const rows = Array.from({ length: 1500 }, (_, row) => {
      const kind = random() < 0.3 ? Math.floor(6 * random()) : row % 500 < 100 ? 0 : 3;
      return [row, kind === 4 ? null : kind === 5 ? "\\x0102" : randomBytes(sizes[kind](), row)];
    });
    const db = database(TABLE, rows);
    for (const where of [undefined, "k % 5"]) {
      const query = `select k, iif(typeof(v) = 'text', x'0102', v) from t where ${where ?? 1}`;
      for (const format of ["u8", "u16le"]) assert.deepEqual(listed(read(db, { where, format })), rowByRow(db, query));
    }
  });

  test("gives an exact buffer whether or not the first rows foretell the rest", () => {
    const sizes = {
      even: () => 64,
      growing: (row) => (row < 40 ? 8 : 24),
      shrinking: (row) => (row < 40 ? 24 : 8),
      long: (row) => 20_000 + (row % 7),
    };
    for (const size of Object.values(sizes)) {
      for (const key of [(row) => row, (row) => 3 * row, (row) => (row < 150 ? row : row * 1e12)]) {
        const db = database(
          TABLE,
          Array.from({ length: 200 }, (_, row) => [key(row), randomBytes(size(row), row)]),
        );
        const column = read(db);
        expect(listed(column)).toEqual(rowByRow(db, "select k, v from t"));
        expect([column.values.buffer.byteLength, column.offsets.buffer.byteLength]).toEqual([
          column.values.length,
          804,
        ]);
      }
    }
  });

  test("reads past an index whose collation is missing, where the rowids have a gap", () => {
    const schema = `${TABLE}; alter table t add name; create index i on t (name collate nocase   );
      with recursive n(i) as (select 1 union all select i + 1 from n where i < 40)
      insert into t select i, x'01', null from n where i <> 3`;
    const db = rewrittenDatabase(open, schema, "nocase   ", "LOCALIZED");
    const expected = rowByRow(db, "select k, v from t not indexed");
    expect(() => db.prepare("select count(*) from t").all()).toThrow(/collation/);
    for (const more of [{}, { where: "k >= 0" }, { where: "name is null" }])
      expect(listed(read(db, more))).toEqual(expected);
  });

  test("reads more rows of TEXT than a first page has", () => {
    const rows = Array.from({ length: 60 }, (_, row) => [row, `\\x${row + 10}`]);
    expect(listed(read(database(TABLE, rows)))).toEqual(rows.map(([key, text]) => [key, text.slice(2)]));
  });

  test("keeps a page under 8 MiB, whatever follows a run of NULLs or of short cells", () => {
    let largest = 0;
    for (const first of [null, Buffer.alloc(1)]) {
      const db = database(
        TABLE,
        Array.from({ length: 700 }, (_, row) => [row, row < 16 ? first : Buffer.alloc(16_384, row)]),
      );
      db.exec("insert into t select k + 700, zeroblob(100) from t");
      const onRow = (row) => {
        largest = Math.max(largest, ...blobsIn(row).map(([, bytes]) => bytes.length));
      };
      const watched = watching(db, { onRow });
      expect(listed(read(watched))).toEqual(rowByRow(db, "select k, v from t"));
    }
    expect(largest).toBeGreaterThan(16_384);
    expect(largest).toBeLessThanOrEqual(8 * 2 ** 20);
  });

  test.early("tells a TEXT cell of raw bytes that are also valid UTF-8 to be cast", () => {
    for (const bytes of ["0000c2a0", "00efbfbd"]) {
      for (const schema of [TABLE, `${TABLE} without rowid`]) {
        const db = database(`${schema}; insert into t values (7, x'${bytes}' || x'00000040')`);
        const message = /^row 0 \(k 7\): The cell is TEXT that holds raw bytes.*cast\("v" as blob\)[^:]*$/;
        fails(() => read(db, { key: "k", format: "f32le" }), "BAD_INPUT", { message, row: 0 });
      }
    }
  });
}
