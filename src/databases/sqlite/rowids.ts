// Which rows the next page has. Rowids travel as one list, since a driver is slow to hand over many short rows.
import { latin1 } from "../../core/arrays.js";
import { binaryBytes } from "../../core/binary.js";
import { exactNumber } from "./driver.js";
import type { Scan } from "./scan.js";

export type Rowid = number | bigint;

/** Gives up to `rows` more rowids, ascending. */
export type NextRowids = (rows: number) => Rowid[];

const COMMA = 0x2c;

export function rowidsOf(scan: Scan, most: number): NextRowids {
  if (!scan.filter.where) return (rows) => consecutiveRowids(scan, rows) ?? parseRowids(listRowids(scan, rows));
  // The caller's condition runs once, not once a page: it may be slow, or give another answer each time.
  let list: Uint8Array | undefined;
  let start = 0;
  return (rows) => {
    list ??= listRowids(scan, most);
    let end = start;
    for (let found = 0; end < list.length && (list[end] !== COMMA || ++found < rows); ) end++;
    const rowids = parseRowids(list.subarray(start, end));
    start = end + 1;
    return rowids;
  };
}

/** The next `rows` rowids if none is missing, which SQLite finds out much faster than it lists them. */
function consecutiveRowids({ sql, source: { key, table }, lastRowid }: Scan, rows: number): Rowid[] | undefined {
  const last = Number(lastRowid);
  if (!Number.isSafeInteger(Math.abs(last) + rows)) return undefined;
  const query = `select ${key.sql} as id from ${table} not indexed where ${key.sql} > ? order by 1 limit 1 offset ?`;
  const end = sql.first<{ id: bigint } | undefined>(query, lastRowid, BigInt(rows - 1));
  if (Number(end?.id) !== last + rows) return undefined;
  const rowids = new Array<number>(rows);
  for (let row = 0; row < rows; row++) rowids[row] = last + 1 + row;
  return rowids;
}

/** As bytes, since a long list may not fit in a string. */
function listRowids(scan: Scan, rows: number): Uint8Array {
  const { sql: key } = scan.source.key;
  const rowids = `select ${key} as "#id" ${scan.fromWhere()} order by ${key} ${scan.queries.limit(rows)}`;
  const query = `select cast(group_concat("#id") as blob) as list from (${rowids})`;
  return binaryBytes(scan.queries.only(query)?.list) ?? new Uint8Array(0);
}

function parseRowids(bytes: Uint8Array): Rowid[] {
  const list = latin1(bytes);
  const numbers: number[] = JSON.parse(`[${list}]`);
  return numbers.every(Number.isSafeInteger) ? numbers : list.split(",").map((digits) => exactNumber(BigInt(digits)));
}
