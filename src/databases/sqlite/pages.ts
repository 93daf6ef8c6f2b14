// Reads a table by rowid, in pages whose number of rows follows the size of the rows just seen.
import { viewOf } from "../../core/arrays.js";
import type { Collector } from "./collector.js";
import { exactNumber, isTooBig } from "./driver.js";
import { endsOf, NULL, type Page, type PageQueries, type Rowid, type Rowids, rowidsAfter } from "./page-queries.js";
import { limitClause, type Scan } from "./scan.js";

const PAGE_BYTES = 2 ** 20;
/** Whatever rows come next, a page holds no more: a cell that would take more than its share is fetched apart. */
const LARGEST_PAGE = 8 * 2 ** 20;
const FEWEST_ROWS = 16;
const MOST_ROWS = 2048;
/** Joining a cell costs SQLite one more copy. Past this size that is more than a Buffer of its own costs the driver. */
const LONGEST_CELL = 128 * 1024;

/** Reads up to `most` rows. Returns `false` if a page failed: the rest must then be read row by row. */
export function readPages(scan: Scan, queries: PageQueries, collector: Collector, most: number): boolean {
  const { sql, source, filter } = scan;
  if (!filter.where)
    return readEach(
      scan,
      queries,
      collector,
      most,
      (rows, latest) => rowidsAfter(latest, rows) ?? queries.nextRowids(rows),
    );
  // The caller's condition runs once, not once a page: it may be slow, or give another answer each time.
  const matching = `select ${source.key.sql} as k ${scan.fromWhere()} order by ${source.key.sql} ${limitClause(most)}`;
  return sql.openOnce<{ k: bigint }, boolean>(matching, filter.params, (next) =>
    readEach(scan, queries, collector, most, (rows) => {
      const rowids: Rowid[] = [];
      for (let row = next(); row; row = rowids.length < rows ? next() : undefined) rowids.push(exactNumber(row.k));
      return rowids;
    }),
  );
}

type NextRowids = (rows: number, latest: Rowids) => Rowids;

function readEach(
  scan: Scan,
  queries: PageQueries,
  collector: Collector,
  most: number,
  nextRowids: NextRowids,
): boolean {
  const { length: fields } = queries.fields;
  let latest: Rowids = [];
  for (let mean: number | undefined; collector.rows < most; ) {
    const wanted = mean === undefined ? FEWEST_ROWS : Math.max(FEWEST_ROWS, Math.floor(PAGE_BYTES / fields / mean));
    const rows = Math.min(wanted, MOST_ROWS, most - collector.rows);
    const longest = Math.min(LONGEST_CELL, Math.floor(LARGEST_PAGE / fields / rows));
    let asked: Rowids;
    let page: Page | undefined;
    try {
      asked = nextRowids(rows, latest);
      if (asked.length === 0) break;
      page = queries.page(asked, longest);
    } catch (error) {
      // The connection's length limit may have been lowered.
      if (!isTooBig(error)) throw error;
      return false;
    }
    if (!page) return false;
    const { rowids } = page;
    // After a guess that fell short, only a list tells whether more rows follow.
    latest = rowids.length === rows ? rowids : [];
    if (rowids.length === 0) continue;
    const { bytes } = collector;
    addPage(scan, queries, collector, page);
    scan.continueAfter(endsOf(rowids)[1]);
    if (asked.length < rows) break;
    if (mean === undefined && !scan.filter.where) expectRest(scan, collector, rowids, most);
    mean = (collector.bytes - bytes) / fields / rowids.length;
  }
  return true;
}

/** Where the first rows are all of one size, the rest are expected to be, so that the result is allocated once. */
function expectRest({ sql, source }: Scan, collector: Collector, rowids: Rowids, most: number): void {
  if (!collector.isEven()) return;
  const ask = (query: string): number => Number(Object.values(sql.first<object>(query))[0]);
  const spanTo = (last: Rowid): number => Number(last) - Number(rowids.at(0)) + 1;
  const rows =
    spanTo(endsOf(rowids)[1]) > rowids.length && most === Infinity
      ? // An index may need a collation that only the database's own application has.
        ask(`select count(*) from ${source.table} not indexed`)
      : Math.min(spanTo(ask(`select max(${source.key.sql}) from ${source.table}`)), most);
  // Rowids may leap, but a table is no larger than its file.
  const fileSize = ask(`pragma ${source.schema}.page_count`) * ask(`pragma ${source.schema}.page_size`);
  if ((rows * collector.bytes) / collector.rows <= fileSize) collector.expectRows(rows);
}

function addPage(scan: Scan, queries: PageQueries, collector: Collector, page: Page): void {
  const { rowids, parts } = page;
  collector.addKeys(rowids);
  for (const [place, part] of parts.entries()) {
    const field = queries.fields[place];
    const add = (cell: unknown): void => {
      collector.addCell(field, cell);
      collector.report();
    };
    if (!part) {
      queries.eachCell(field, page, add);
      continue;
    }
    const { cells, sizes, offsets } = part;
    const addPlain = (first: number): number => collector.addJoined(field, cells, offsets, first);
    for (let row = addPlain(0); row < sizes.length; row = addPlain(row + 1)) {
      const isJoined = offsets[row + 1] - offsets[row] === sizes[row];
      if (isJoined) collector.addCell(field, viewOf(cells, offsets[row], offsets[row + 1]));
      else add(sizes[row] === NULL ? null : queries.cellAt(field, rowids.at(row) as Rowid));
    }
  }
  const others: number[] = [];
  for (const [field, { isRowid }] of scan.source.columns.entries()) {
    if (scan.decoded[field]) continue;
    if (isRowid) for (let row = 0; row < rowids.length; row++) collector.addCell(field, rowids.at(row));
    else others.push(field);
  }
  for (const row of others.length > 0 ? queries.values(others, page) : []) {
    for (const field of others) collector.addCell(field, scan.cells[field].valueIn(row));
  }
  collector.endRows();
}
