// On short rows a driver spends most of its time making one Buffer a row. A page brings many rows in one:
// their cells joined, with a list of their keys and a list of their sizes.
import { bytesOf } from "../../arrays.js";
import type { Statements } from "./driver.js";
import { type Filter, type Take, toKey } from "./rows.js";
import type { Source } from "./source.js";

const PAGE_BYTES = 256 * 1024;
const FEWEST_ROWS = 16;
const MOST_ROWS = 4096;
/** A longer cell gains nothing from a page, and is fetched alone. This also bounds a page, at 64 MiB. */
const LONGEST_CELL = 16 * 1024;

/** Sizes that stand for a cell that is not in the page. */
const NULL = -1;
const ALONE = -2;

const LOWEST_ROWID = -(2n ** 63n);
const HIGHEST_ROWID = 2n ** 63n - 1n;

interface Page {
  cells: Uint8Array | null;
  keys: string | null;
  sizes: string | null;
}

/** Reads a table by rowid. Returns `false` if pages would be slow or one fails its checks: drop what was taken. */
export function readPages(sql: Statements, { table, column, key }: Source, filter: Filter, take: Take): boolean {
  const inPage = `typeof(${column}) = 'blob' and length(${column}) <= ${LONGEST_CELL}`;
  const pageSql = `
    select cast(group_concat(cell, '') as blob) as cells, group_concat(k) as keys,
      group_concat(coalesce(length(cell), size)) as sizes
    from (
      select ${key} as k, case when ${inPage} then ${column} end as cell,
        case typeof(${column}) when 'null' then ${NULL} else ${ALONE} end as size
      from ${table} where ${key} ${filter.sql ? "in (select value from json_each(?))" : ">= ?"} order by 1 limit ?
    )`;
  const singleSql = `select ${column} as cell from ${table} where ${key} = ?`;
  if (!seeks(sql, pageSql, filter.sql ? "[]" : 0n, 1n) || !seeks(sql, singleSql, 0n)) return false;
  const pages = sql.prepare<Page>(pageSql);
  const single = sql.prepare<{ cell: unknown }>(singleSql);

  // The caller's condition runs once, not once a page: it may be slow, or give another answer each time.
  const matching = `select group_concat(k) as keys from (select ${key} as k from ${table} ${filter.sql} order by 1)`;
  const wanted = filter.sql ? (sql.first<Page>(matching, ...filter.params).keys?.split(",") ?? []) : undefined;

  for (let next = LOWEST_ROWID, done = 0, limit = FEWEST_ROWS; next <= HIGHEST_ROWID; ) {
    const [page] = pages.all(wanted ? `[${wanted.slice(done, done + limit)}]` : next, BigInt(limit));
    if (page.keys === null) break;
    const keys = parseKeys(page.keys);
    const sizes: number[] = JSON.parse(`[${page.sizes}]`);
    const cells = page.cells ? bytesOf(page.cells) : new Uint8Array(0);
    // SQL promises no order within group_concat, so it is checked.
    const ascending = keys.every((key, row) => (row === 0 ? key >= next : key > keys[row - 1]));
    if (!ascending || sizes.reduce((sum, size) => sum + Math.max(size, 0), 0) !== cells.length) return false;

    for (let row = 0, at = 0; row < keys.length; row++) {
      const size = sizes[row];
      if (size === NULL) take(keys[row], null);
      else if (size === ALONE) take(keys[row], single.all(BigInt(keys[row]))[0].cell);
      else {
        take(keys[row], cells.subarray(at, at + size));
        at += size;
      }
    }
    next = BigInt(keys[keys.length - 1]) + 1n;
    done += keys.length;
    limit = Math.max(FEWEST_ROWS, Math.min(Math.floor((PAGE_BYTES * keys.length) / (cells.length + 1)), MOST_ROWS));
  }
  return true;
}

/** With statistics from when the table was tiny, SQLite scans all of it for each page. */
function seeks(sql: Statements, query: string, ...params: unknown[]): boolean {
  const plan = sql.prepare<{ detail: string }>(`explain query plan ${query}`).all(...params);
  return plan.some(({ detail }) => /^SEARCH .*INTEGER PRIMARY KEY/s.test(detail));
}

function parseKeys(list: string): (number | bigint)[] {
  const numbers: number[] = JSON.parse(`[${list}]`);
  return numbers.every(Number.isSafeInteger) ? numbers : list.split(",").map((digits) => toKey(BigInt(digits)));
}
