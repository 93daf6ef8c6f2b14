// SQLite itself says what a file holds.
import assert from "node:assert/strict";
import { readBatches, readColumn, readTable } from "../../src/entries/sqlite.js";
import { hex } from "./bytes.js";

const quote = (name) => `"${name.replaceAll('"', '""')}"`;

/** A reader of `bytes`, which counts what it is asked for. */
export function readerOf(bytes) {
  return {
    size: bytes.length,
    asked: 0,
    read(into, position) {
      const part = bytes.subarray(position, position + into.length);
      this.asked += into.length;
      into.set(part);
      return part.length;
    },
  };
}

/** Gives an empty database reserved bytes, for which there is no pragma. Byte 105 is where page 1's cells start. */
export function reserveBytes(file, reserved) {
  file[20] = reserved;
  file.writeUInt16BE((((file[16] << 8) | (file[17] << 16)) - reserved) % 65536, 105);
  return file;
}

function plain(cell) {
  if (cell instanceof ArrayBuffer || ArrayBuffer.isView(cell)) return `blob ${hex(new Uint8Array(cell))}`;
  return typeof cell === "bigint" && Number.isSafeInteger(Number(cell)) ? Number(cell) : cell;
}

/** The file has the tables, the columns and the cells that plain SQL finds, also as decoded columns and in batches. */
export function agreeWithSqlite(file, db, o, batchRows = 100) {
  const select = (sql, ...params) =>
    db
      .prepare(sql)
      .safeIntegers()
      .raw()
      .all(...params);
  const tables =
    select(`select m.name from sqlite_master m join pragma_table_list l on l.name = m.name and schema = 'main'
    where l.type in ('table', 'shadow') and not wr and m.name not glob 'sqlite_*' order by m.rowid`).map(([name]) => ({
      name,
      columns: select("select name from pragma_table_xinfo(?) where hidden != 2", name).flat(),
    }));
  assert.deepEqual(file.tables(), tables);
  for (const { name: table, columns } of tables) {
    const names = ["_rowid_", ...columns];
    const rows = select(`select ${names.map(quote)} from ${quote(table)} not indexed order by _rowid_`);
    const fields = Object.fromEntries(names.map((name) => [name, "value"]));
    const whole = readTable(file, { ...o, table, fields });
    const batches = [...readBatches(file, { ...o, table, fields, rows: batchRows })];
    for (const [place, name] of names.entries()) {
      const expected = rows.map((row) => plain(row[place]));
      assert.deepEqual(whole[name].map(plain), expected, `${table}.${name}`);
      assert.deepEqual(
        batches.flatMap((batch) => batch[name].map(plain)),
        expected,
        `${table}.${name} in batches`,
      );
      if (!expected.every((cell) => cell === null || `${cell}`.startsWith("blob "))) continue;
      const column = readColumn(file, { ...o, table, column: name, format: "u8" });
      assert.deepEqual([column.map(plain), column.keys], [expected, whole._rowid_], `${table}.${name} decoded`);
      assert.equal(column.values.buffer.byteLength, column.values.length);
    }
  }
}
