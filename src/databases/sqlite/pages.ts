// Reads a table by rowid, in pages whose number of rows follows the size of the rows just seen.
import type { Collector } from "./collector.js";
import { exactNumber } from "./driver.js";
import { expectRest } from "./estimate.js";
import { NULL, type Page, type PageQueries, type Rowid } from "./page-queries.js";
import { limitClause, type Scan } from "./scan.js";

const PAGE_BYTES = 256 * 1024;
/** Whatever rows come next, a page holds no more: a cell that would take more than its share is fetched alone. */
const LARGEST_PAGE = 2 * PAGE_BYTES;
const FEWEST_ROWS = 16;
const MOST_ROWS = 4096;
/** A longer cell gains nothing from a page. */
const LONGEST_CELL = 16 * 1024;

/** Reads up to `most` rows. Returns `false` if a page failed, or the cells are too long for pages: the rest must then be read row by row. */
export function readPages(scan: Scan, queries: PageQueries, collector: Collector, most: number): boolean {
  const { sql, source, filter } = scan;
  if (!filter.where) return readEach(scan, queries, collector, most, (rows, longest) => queries.next(rows, longest));
  // The caller's condition runs once, not once a page: it may be slow, or give another answer each time.
  const matching = `select ${source.key.sql} as k ${scan.fromWhere()} order by ${source.key.sql} ${limitClause(most)}`;
  return sql.openOnce<{ k: bigint }, boolean>(matching, filter.params, (next) =>
    readEach(scan, queries, collector, most, (rows, longest) => {
      const rowids: Rowid[] = [];
      for (let row = next(); row; row = rowids.length < rows ? next() : undefined) rowids.push(exactNumber(row.k));
      return queries.withRowids(rowids, longest);
    }),
  );
}

type NextPage = (rows: number, longest: number) => Page | undefined;

function readEach(scan: Scan, queries: PageQueries, collector: Collector, most: number, nextPage: NextPage): boolean {
  /** The last page, if it had no gaps and each field's cells were of one size. */
  let even: Page | undefined;
  let wanted = FEWEST_ROWS;
  /** Each field's part of a page. */
  const share = 1 / queries.fields.length;
  while (collector.rows < most) {
    const rows = Math.min(wanted, most - collector.rows);
    let page = even && queries.nextEven(rows, even);
    const isFirst = collector.rows === 0;
    if (!page) {
      page = nextPage(rows, Math.min(LONGEST_CELL, Math.floor((share * LARGEST_PAGE) / rows)));
      if (!page) return false;
      if (page.rowids.length === 0) break;
      even = !scan.filter.where && isEven(page) ? page : undefined;
      const widest = Math.max(...page.parts.map(({ sizes }) => meanSize(sizes)));
      wanted = Math.max(FEWEST_ROWS, Math.min(Math.floor((share * PAGE_BYTES) / widest), MOST_ROWS));
    }
    addPage(scan, queries, collector, page);
    scan.continueAfter(BigInt(page.rowids[page.rowids.length - 1]));
    if (page.rowids.length < rows) break;
    if (isFirst && !scan.filter.where) {
      expectRest(scan, queries.fields, page, collector, most);
      if (page.parts.every(({ sizes }) => sizes.every((size) => size > LONGEST_CELL))) return false;
    }
  }
  return true;
}

function meanSize(sizes: readonly number[]): number {
  return sizes.reduce((sum, size) => sum + Math.min(Math.max(size, 0), LONGEST_CELL), 0) / sizes.length;
}

function isEven({ rowids, parts, longest }: Page): boolean {
  const rows = rowids.length;
  return (
    rows > 1 &&
    BigInt(rowids[rows - 1]) - BigInt(rowids[0]) === BigInt(rows - 1) &&
    parts.every(({ sizes }) => sizes[0] > 0 && sizes[0] <= longest && sizes.every((size) => size === sizes[0]))
  );
}

function addPage(scan: Scan, queries: PageQueries, collector: Collector, { rowids, parts, longest }: Page): void {
  collector.addKeys(rowids);
  for (const [part, { cells, sizes }] of parts.entries()) {
    const field = queries.fields[part];
    if (collector.addJoined(field, cells, sizes)) continue;
    const alone = queries.single(field);
    for (let row = 0, at = 0; row < sizes.length; row++) {
      const size = sizes[row];
      if (size >= 0 && size <= longest) {
        collector.addCell(field, cells.subarray(at, at + size));
        at += size;
      } else if (size === NULL) collector.addCell(field, null);
      else {
        collector.addCell(field, scan.cells[field].valueIn(alone.all(BigInt(rowids[row]))[0]));
        collector.report();
      }
    }
  }

  const others: number[] = [];
  for (const [field, { isRowid }] of scan.source.columns.entries()) {
    if (scan.decoded[field]) continue;
    if (isRowid) for (const rowid of rowids) collector.addCell(field, rowid);
    else others.push(field);
  }
  for (const row of others.length > 0 ? queries.values(others, rowids) : []) {
    for (const field of others) collector.addCell(field, scan.cells[field].valueIn(row));
  }
  collector.endRows();
}
