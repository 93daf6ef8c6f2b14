// On short rows a driver spends most of its time making one Buffer a row. A page brings many rows in one:
// their cells joined, with a list of their keys and a list of their sizes.
import { bytesOf } from "../../core/arrays.js";
import { binaryBytes } from "../../core/binary.js";
import type { Binary } from "../../core/types.js";
import type { Collector } from "./collector.js";
import type { Statement, Statements } from "./driver.js";
import { type Filter, toKey } from "./rows.js";
import type { Source } from "./source.js";
import { restoreText, selectSafely } from "./text.js";

const PAGE_BYTES = 256 * 1024;
const FEWEST_ROWS = 16;
const MOST_ROWS = 4096;
/** A longer cell gains nothing from a page, and is fetched alone. This also bounds a page, at 64 MiB. */
const LONGEST_CELL = 16 * 1024;

/** Sizes that stand for a NULL, and for a cell that is no blob. */
const NULL = -1;
const OTHER = -2;

const LOWEST_ROWID = -(2n ** 63n);
const HIGHEST_ROWID = 2n ** 63n - 1n;

interface Page {
  cells: Binary | null;
  keys: string | null;
  sizes: string | null;
}

const cellsOf = ({ cells }: Page): Uint8Array => bytesOf(binaryBytes(cells) ?? new Uint8Array(0));

const isInPage = (size: number): boolean => size >= 0 && size <= LONGEST_CELL;

function pageQuery({ table, column, key }: Source, listed: boolean): string {
  const last = `select ${key} from ${table} where ${key} >= ? order by 1 limit 1 offset ?`;
  const rows = listed ? "in (select value from json_each(?))" : `between ? and coalesce((${last}), ${HIGHEST_ROWID})`;
  return `select
    cast(group_concat(${column}, '') filter (
      where typeof(${column}) = 'blob' and length(${column}) <= ${LONGEST_CELL}
    ) as blob) as cells,
    group_concat(${key}) as keys,
    group_concat(case typeof(${column}) when 'blob' then length(${column}) when 'null' then ${NULL} else ${OTHER} end) as sizes
    from ${table} where ${key} ${rows}`;
}

/** Where all rowids of a range are there with blobs of one size, the lists are known, and half the work is saved. */
function evenQuery({ table, column, key }: Source): string {
  return `select cast(group_concat(cell, '') as blob) as cells from (
    select ${column} as cell from ${table}
    where ${key} between ? and ? and typeof(${column}) = 'blob' and length(${column}) = ? order by ${key} limit ${MOST_ROWS}
  )`;
}

/** Reads a table by rowid. Returns `false` if pages would be slow or one fails its checks: drop what was taken. */
export function readPages(sql: Statements, source: Source, filter: Filter, collector: Collector): boolean {
  const { table, column, key } = source;
  const pages = seeking<Page>(sql, pageQuery(source, filter.sql !== ""), filter.sql ? ["[]"] : [0n, 0n, 1n]);
  const evenPages = seeking<Page>(sql, evenQuery(source), [0n, 1n, 1n]);
  const single = seeking<{ cell: unknown; cell_text: unknown }>(
    sql,
    `select ${selectSafely(column, "cell", source)} from ${table} where ${key} = ?`,
    [0n],
  );
  if (!pages || !evenPages || !single) return false;

  const fetchAlone = (rowid: number | bigint): unknown => {
    const [row] = single.all(BigInt(rowid));
    return restoreText(row.cell, row.cell_text);
  };

  /** Adds `rows` rows of `size` bytes from the rowid `first`, if that is what the table holds. */
  const addEven = (first: number, rows: number, size: number): boolean => {
    if (!Number.isSafeInteger(first) || !Number.isSafeInteger(first + rows)) return false;
    const cells = cellsOf(evenPages.all(BigInt(first), BigInt(first + rows - 1), BigInt(size))[0]);
    if (cells.length !== rows * size) return false;
    const keys = Array<number>(rows);
    for (let row = 0; row < rows; row++) keys[row] = first + row;
    return collector.addJoined(keys, Array(rows).fill(size), cells);
  };

  // The caller's condition runs once, not once a page: it may be slow, or give another answer each time.
  const matching = `select group_concat(k) as keys from (select ${key} as k from ${table} ${filter.sql} order by 1)`;
  const wanted = filter.sql ? (sql.first<Page>(matching, ...filter.params).keys?.split(",") ?? []) : undefined;

  for (let next = LOWEST_ROWID, done = 0, limit = FEWEST_ROWS; next <= HIGHEST_ROWID; ) {
    const [page] = wanted
      ? pages.all(`[${wanted.slice(done, done + limit)}]`)
      : pages.all(next, next, BigInt(limit - 1));
    if (page.keys === null) break;
    const keys = parseKeys(page.keys);
    const sizes: number[] = JSON.parse(`[${page.sizes}]`);
    const cells = cellsOf(page);
    // SQL promises no order within group_concat, so it is checked.
    const ascending = keys.every((key, row) => (row === 0 ? key >= next : key > keys[row - 1]));
    if (!ascending || sizes.reduce((sum, size) => (isInPage(size) ? sum + size : sum), 0) !== cells.length)
      return false;

    const joined = sizes.every(isInPage) && collector.addJoined(keys, sizes, cells);
    if (!joined) {
      for (let row = 0, at = 0; row < keys.length; row++) {
        const size = sizes[row];
        if (isInPage(size)) {
          collector.add(keys[row], cells.subarray(at, at + size));
          at += size;
        } else collector.add(keys[row], size === NULL ? null : fetchAlone(keys[row]));
      }
    }
    next = BigInt(keys[keys.length - 1]) + 1n;
    done += keys.length;
    limit = Math.max(FEWEST_ROWS, Math.min(Math.floor((PAGE_BYTES * keys.length) / (cells.length + 1)), MOST_ROWS));

    const even =
      joined && !wanted && next - BigInt(keys[0]) === BigInt(keys.length) && sizes.every((size) => size === sizes[0]);
    while (even && addEven(Number(next), limit, sizes[0])) next += BigInt(limit);
  }
  return true;
}

/** Prepares a query, unless SQLite would scan the table for it, as it does with statistics from when that was tiny. */
function seeking<Row>(sql: Statements, query: string, params: unknown[]): Statement<Row> | undefined {
  const plan = sql.explain(query, params);
  const scans = plan.some(
    (detail) => /^SCAN (?!\(subquery|SUBQUERY)/.test(detail) && !detail.includes("VIRTUAL TABLE"),
  );
  return scans ? undefined : sql.prepare<Row>(query);
}

function parseKeys(list: string): (number | bigint)[] {
  const numbers: number[] = JSON.parse(`[${list}]`);
  return numbers.every(Number.isSafeInteger) ? numbers : list.split(",").map((digits) => toKey(BigInt(digits)));
}
