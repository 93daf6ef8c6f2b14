// Databases that SQLite made, with several bytes damaged at once.
import { mkdtempSync, readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import Database from "libsql";
import { readBatches, readColumn, readTable, sqliteFile } from "../../src/entries/sqlite.js";
import { removeFolder } from "../support/folders.js";
import { readerOf } from "../support/sqlite-files.js";
import { below, pick } from "./draw.js";

const PAGE_SIZE = 512;
const FIELDS = { id: "value", name: "value", v: "u16be", level: "value", late: "value" };

function fileOf(settings, rows, rowid, size) {
  const folder = mkdtempSync(join(tmpdir(), "blobcodec-"));
  const path = join(folder, "t.db");
  const db = new Database(path);
  db.exec(`pragma page_size = ${PAGE_SIZE}; ${settings};
    create table t(id integer primary key, name text, v blob, level real);
    with recursive n(i) as (select 1 union all select i + 1 from n where i < ${rows})
    insert into t select ${rowid}, 'row ' || i, cast(printf('%0*d', ${size}, i) as blob), i / 4.0 from n;
    alter table t add late default 7`);
  db.close();
  const bytes = readFileSync(path);
  removeFolder(folder);
  return bytes;
}

const FILES = [
  // Enough even leaves for the result to be sized from a sample.
  fileOf("pragma auto_vacuum = none", 700, "i", 40),
  fileOf("pragma auto_vacuum = full", 80, "(i - 40) << 56", "2 + i * i % 700 * 2"),
  fileOf("pragma encoding = 'utf-16be'", 200, "i * 7919 % 10007", "4 + i % 30 * 2"),
];

/** Half of the damage is to the start of a page, where its header and pointers are. */
function damagedFile(random) {
  const bytes = Buffer.from(pick(random, FILES));
  const somePage = () => PAGE_SIZE * below(random, bytes.length / PAGE_SIZE);
  for (let edits = 1 + below(random, 4); edits > 0; edits--) {
    const within = below(random, pick(random, [24, PAGE_SIZE]));
    const [at, from] = [somePage() + within, somePage() + within];
    if (random() < 0.3) bytes.copy(bytes, at, from, from + below(random, pick(random, [9, PAGE_SIZE])));
    else bytes[at] = pick(random, [0, 0x7f, 0x80, 0xff, bytes[at] + 1, below(random, 256)]);
  }
  return sqliteFile(random() < 0.5 ? bytes : readerOf(bytes), { wal: null });
}

/** Damage to the schema may rename what is asked for, or make it need a driver. */
const onDamagedFile = (read) => (random, o) => {
  try {
    return read(damagedFile(random), { ...o, table: "t" }, random);
  } catch (error) {
    if (!/needs a driver|^(table|column|A field's name) must be/.test(error.message)) throw error;
    return error.message;
  }
};

export const DAMAGED_DATABASES = {
  damagedTable: onDamagedFile((file, o) => readTable(file, { ...o, fields: FIELDS })),
  damagedColumn: onDamagedFile((file, o) => readColumn(file, { ...o, column: "v", format: "u16be", onBadRow() {} })),
  damagedBatches: onDamagedFile((file, o, random) => [
    ...readBatches(file, { ...o, fields: FIELDS, rows: 5 + below(random, 90) }),
  ]),
};
