// Takes a bounded sample of each column of blobs or of text, from places spread over its table.

import { isRawText } from "../../databases/sqlite/raw-text.js";
import type { SchemaColumn, SchemaTable } from "../../databases/sqlite/schema.js";
import { possibleDigits } from "../files/saved-text.js";
import type { Database } from "../sources/database.js";
import { sqlName } from "../text.js";
import { mayHoldValues } from "./text-cells.js";

const PLACES = 64;
const ROWS_A_PLACE = 32;
const MOST_CELLS = 256;
const MOST_BYTES = 16 * 2 ** 20;
/** A column that may hold blobs, but has none at the sampled places, is searched this far. */
const SEARCHED_ROWS = 200_000;
/** In a larger file, counting a table's rows would take too long. */
const LARGEST_COUNTED = 2 ** 31;
/** A column of text is left after this many cells, unless some of them hold raw bytes, or all may hold values. */
const PROBED_TEXTS = 8;
/** The tables in which an R-tree or a full-text index keeps its data are named after it. */
const SHADOW_NAME = /^(.+)_(node|parent|rowid|data|idx|content|docsize|config|segments|segdir|stat)$/s;
const VECTOR_SHADOW_NAME = /^(.+?)_(vector_chunks\d+|metadata(chunks|text)\d+|chunks|rowids|info)$/s;

export interface Sample {
  /** Both are `null` for a file that is no database. */
  readonly table: string | null;
  readonly column: string | null;
  readonly rows: number;
  /** Whether `rows` was taken from the rowids, and not counted. */
  readonly estimated: boolean;
  /** The blobs' sizes in bytes, in `sampled` rows. */
  readonly sizes: { readonly least: number; readonly most: number; readonly sampled: number };
  /** Whether some cells are text or numbers. */
  readonly mixed: boolean;
  /** Whether some of `cells` are TEXT that holds raw bytes. Those do not make a column mixed. */
  readonly rawText: boolean;
  /** Whether a file was too long to be read whole. */
  readonly partial: boolean;
  /** Whether the column has no blobs, so that `cells` are its texts. */
  readonly text?: boolean;
  /** Whether `cells` are the lines of a file, and how many lines of heading come before its values. */
  readonly lines?: boolean;
  readonly skip?: number;
  /** In a table of sqlite-vec's own, the vec0 table that it serves. */
  readonly vectorTable?: string | undefined;
  readonly cells: readonly Uint8Array[] | readonly (string | null)[];
}

export interface Listeners {
  /** A table or a column may need a function or a collation of its application. */
  onFault(name: string, error: Error): void;
  /** No query can spell a name that is not UTF-8. */
  onUnusable(name: string): void;
}

/** What cannot be read goes to a listener, and the rest go on. */
export function* sampleColumns(db: Database, { onFault, onUnusable }: Listeners): Generator<Sample> {
  function attempt<Item>(subject: SchemaTable | SchemaColumn, name: string, work: () => Item[]): Item[] {
    try {
      if (subject.isUsable) return work();
      onUnusable(name);
    } catch (error) {
      onFault(name, error as Error);
    }
    return [];
  }
  // A view shows the cells of tables, and a virtual table needs code that may not be here.
  const tables = db
    .tables()
    .filter(({ type, name }) => type !== "view" && type !== "virtual" && !name.startsWith("sqlite_"))
    .filter(
      (table) =>
        ownerOf(db, table, SHADOW_NAME, ["rtree", "geopoly", "fts"]) === undefined && !isOfVectorIndex(db, table),
    );
  for (const table of tables) {
    for (const sample of attempt(table, table.name, () => [samplerOf(db, table)])) {
      for (const column of db.columnsOf(table))
        yield* attempt(column, `${table.name}.${column.name}`, () => sample(column));
    }
  }
}

/** The virtual table of one of these modules that has a table of this name. */
function ownerOf(db: Database, { name }: SchemaTable, pattern: RegExp, modules: readonly string[]): string | undefined {
  const owner = pattern.exec(name)?.[1];
  const isUsing = modules.map((module) => `sql like 'create virtual table%using%${module}%(%'`);
  const query = `select 1 from sqlite_schema where name = ? and (${isUsing.join(" or ")})`;
  return owner !== undefined && db.all(query, owner).length > 0 ? owner : undefined;
}

/** libSQL keeps a vector index in a table that is named after it, and the settings of all in one more. */
function isOfVectorIndex(db: Database, { name }: SchemaTable): boolean {
  const query = `select 1 from sqlite_schema where type = 'index' and name || '_shadow' = ? and sql like '%libsql_vector_idx%'`;
  return name === "libsql_vector_meta_shadow" || db.all(query, name).length > 0;
}

/** Gives the function that samples a column, or finds no blob in it. */
function samplerOf(db: Database, table: SchemaTable): (column: SchemaColumn) => Sample[] {
  const rowid = db.rowidOf(table);
  const vectorTable = ownerOf(db, table, VECTOR_SHADOW_NAME, ["vec0"]);
  const from = sqlName(table.name);
  const estimated = rowid !== undefined && (db.file.size ?? 0) > LARGEST_COUNTED;
  const span = `select (select max(${rowid}) from ${from}) - (select min(${rowid}) from ${from}) + 1.0 as n`;
  const rows = estimated ? db.number(span) : db.countRows(table);
  const isLong = rows > PLACES * ROWS_A_PLACE;
  const spread =
    rowid && isLong ? `where ${rowid} in (${spreadRowids(db, from, rowid)})` : `limit ${PLACES * ROWS_A_PLACE}`;
  return (column) => {
    const isSearched = isLong && !/int|char|text|clob|real|floa|doub/i.test(column.type);
    const near = sampleColumn(db, table, column, rowid, spread);
    const isFound = near && !near.text;
    const found = (isSearched && !isFound && sampleColumn(db, table, column, rowid, `limit ${SEARCHED_ROWS}`)) || near;
    return found
      ? [{ table: table.name, column: column.name, rows, estimated, partial: false, vectorTable, ...found }]
      : [];
  };
}

/** Rowids travel as text, since some drivers round a large one. */
function spreadRowids(db: Database, from: string, rowid: string): string {
  const texts = (query: string): string[] => db.all<{ id: string }>(query).map(({ id }) => id);
  const [first, last] = ["min", "max"].map((end) =>
    BigInt(texts(`select '' || ${end}(${rowid}) as id from ${from}`)[0]),
  );
  const starts = Array.from(
    { length: PLACES - 1 },
    (_, place) => first + ((last - first) * BigInt(place)) / BigInt(PLACES - 1),
  );
  const runAt = (start: bigint) =>
    texts(
      `select '' || ${rowid} as id from ${from} where ${rowid} >= ${start} order by ${rowid} limit ${ROWS_A_PLACE}`,
    );
  const end = texts(`select '' || ${rowid} as id from ${from} order by ${rowid} desc limit ${ROWS_A_PLACE}`);
  return [...starts.flatMap(runAt), ...end].join();
}

function sampleColumn(
  db: Database,
  table: SchemaTable,
  column: SchemaColumn,
  rowid: string | undefined,
  scope: string,
): Pick<Sample, "sizes" | "mixed" | "rawText" | "text" | "cells"> | undefined {
  const name = sqlName(column.name);
  const from = sqlName(table.name);
  // `typeof` and `length` of a blob do not read its bytes.
  const described = `select ${rowid ?? 0} as id, typeof(${name}) as type, iif(typeof(${name}) = 'blob', length(${name}), null) as size from ${from} ${scope}`;
  const [{ least, most, sampled, numbers, blobIds, textIds }] = db.all<{
    least: number | null;
    most: number;
    sampled: number;
    numbers: number;
    blobIds: string | null;
    textIds: string | null;
  }>(
    `select min(size) as least, max(size) as most, count(*) as sampled, total(type in ('integer', 'real')) as numbers,
      group_concat(iif(size > 0, id, null)) as blobIds, group_concat(iif(type = 'text', id, null)) as textIds
      from (${described})`,
  );

  /** Up to `wanted` cells, spread over the rows of `ids`. libsql aborts on text that is not UTF-8, so all come as blobs. */
  function fetch(ids: string | null, condition: string, wanted: number): Uint8Array[] {
    const all = ids?.split(",") ?? [];
    const count = Math.min(all.length, MOST_CELLS, wanted);
    if (count === 0) return [];
    const picked = Array.from({ length: count }, (_, place) => all[Math.floor((place * all.length) / count)]);
    const which = rowid ? `${rowid} in (${picked})` : `${condition} limit ${count}`;
    const cells = db.all<{ cell: ArrayBuffer }>(`select cast(${name} as blob) as cell from ${from} where ${which}`);
    return cells.map(({ cell }) => new Uint8Array(cell));
  }

  const blobs = fetch(blobIds, `typeof(${name}) = 'blob' and length(${name}) > 0`, Math.ceil(MOST_BYTES / most));
  const isText = `typeof(${name}) = 'text'`;
  const probed = fetch(textIds, isText, PROBED_TEXTS);
  const hasRaw = probed.some(isRawText) && db.schema.encoding === "utf-8";
  const hasValues = least === null && probed.length > 0 && probed.map(possibleDigits).every(mayHoldValues);
  const texts =
    hasRaw || hasValues
      ? fetch(textIds, isText, Math.ceil(MOST_BYTES / Math.max(...probed.map(({ length }) => length))))
      : [];
  const raw = hasRaw ? texts.filter(isRawText) : [];
  // A few such cells among words are more likely text in another character set.
  if (raw.length <= texts.length / 2) {
    const mixed = numbers > 0 || textIds !== null;
    if (least !== null) return { sizes: { least, most, sampled }, mixed, rawText: false, cells: blobs };
    if (!hasValues) return undefined;
    const lengths = texts.map(({ length }) => length);
    const sizes = { least: Math.min(...lengths), most: Math.max(...lengths), sampled };
    return { sizes, mixed: numbers > 0, rawText: false, text: true, cells: texts.map(possibleDigits) };
  }
  const sizes = [...raw.map(({ length }) => length), ...(least === null ? [] : [least, most])];
  return {
    sizes: { least: Math.min(...sizes), most: Math.max(...sizes), sampled },
    mixed: numbers > 0 || raw.length < texts.length,
    rawText: true,
    cells: [...blobs, ...raw],
  };
}
