// Reads a table by rowid, in pages whose number of rows follows the size of the rows just seen.
import type { Tally } from "../../columns/extent.js";
import { viewOf } from "../../core/arrays.js";
import type { Collector } from "./collector.js";
import { isTooBig } from "./driver.js";
import { NULL, type Page, type PageQueries, type Part } from "./page-queries.js";
import { type Rowid, rowidsOf } from "./rowids.js";
import type { Scan } from "./scan.js";

const PAGE_BYTES = 2 ** 20;
/** Whatever rows come next, a page holds no more: a cell that would take more than its share is fetched apart. */
const LARGEST_PAGE = 8 * 2 ** 20;
const FEWEST_ROWS = 16;
const MOST_ROWS = 2048;
/** Joining a cell costs SQLite one more copy. Past this size that is more than a Buffer of its own costs the driver. */
const LONGEST_CELL = 128 * 1024;
/** Fetching cells in turn is cheaper than fetching one apart. From this mean size it beats joining them. */
const LEAST_UNJOINED = 16 * 1024;
const UNJOINED_ROWS = 256;
/** From this mean size, summing the cells' lengths first costs less than the copy that it saves. */
const LEAST_SUMMED = 1024;

/** Reads up to `most` rows. Returns `false` if a page failed: the rest must then be read row by row. */
export function readPages(scan: Scan, queries: PageQueries, collector: Collector, most: number): boolean {
  const { length: fields } = queries.fields;
  const nextRowids = rowidsOf(scan, most);
  for (let mean: number | undefined; collector.rows < most; ) {
    // libsql reads a hundred rows ahead, whatever their size.
    const joins = mean === undefined || mean < LEAST_UNJOINED || scan.sql.mayBeLibsql;
    const fitting = mean === undefined ? FEWEST_ROWS : Math.max(FEWEST_ROWS, Math.floor(PAGE_BYTES / fields / mean));
    const rows = Math.min(joins ? fitting : UNJOINED_ROWS, MOST_ROWS, most - collector.rows);
    const longest = Math.min(LONGEST_CELL, Math.floor(LARGEST_PAGE / fields / rows));
    let page: Page | undefined;
    try {
      const rowids = nextRowids(rows);
      if (rowids.length === 0) break;
      page = joins ? queries.page(rowids, longest) : { rowids, parts: [] };
    } catch (error) {
      // The connection's length limit may have been lowered.
      if (!isTooBig(error)) throw error;
    }
    if (!page) return false;
    const { rowids } = page;
    const { bytes } = collector;
    addPage(scan, queries, collector, page);
    scan.continueAfter(BigInt(rowids[rowids.length - 1]));
    if (rowids.length < rows) break;
    const isFirst: boolean = mean === undefined;
    mean = (collector.bytes - bytes) / fields / rowids.length;
    if (!isFirst || scan.filter.where) continue;
    if (collector.isEven()) expectRest(scan, collector, rowids, most);
    else if (mean >= LEAST_SUMMED && most === Infinity) expectSums(scan, collector);
  }
  return true;
}

/** Where the first rows are all of one size, the rest are expected to be, so that the result is allocated once. */
function expectRest({ sql, source }: Scan, collector: Collector, rowids: readonly Rowid[], most: number): void {
  const ask = (query: string): number => Number(Object.values(sql.first<object>(query))[0]);
  const spanTo = (last: Rowid): number => Number(last) - Number(rowids[0]) + 1;
  const rows =
    spanTo(rowids[rowids.length - 1]) > rowids.length && most === Infinity
      ? // An index may need a collation that only the database's own application has.
        ask(`select count(*) from ${source.table} not indexed`)
      : Math.min(spanTo(ask(`select max(${source.key.sql}) from ${source.table}`)), most);
  // Rowids may leap, but a table is no larger than its file.
  const fileSize = ask(`pragma ${source.schema}.page_count`) * ask(`pragma ${source.schema}.page_size`);
  if ((rows * collector.bytes) / collector.rows <= fileSize) collector.expectRows(rows);
}

/** SQLite finds the length of a blob without reading its overflow pages. */
function expectSums({ sql, source }: Scan, collector: Collector): void {
  for (const [field, { sql: column }] of source.columns.entries()) {
    if (!collector.canExpect(field)) continue;
    const sums = `count(*) * 1.0 as "rows", total(length(${column}) > 0) as cells, total(length(${column})) as bytes`;
    collector.expect(field, sql.first<Tally>(`select ${sums} from ${source.table} not indexed`));
  }
}

function addPage(scan: Scan, queries: PageQueries, collector: Collector, page: Page): void {
  const { rowids, parts } = page;
  const { source, decoded, cells } = scan;
  const others = source.columns.flatMap(({ isRowid }, field) => (decoded[field] || isRowid ? [] : field));
  const otherRows = others.length > 0 ? queries.values(others, page) : [];
  const addFetched = (field: number, cell: unknown): void => {
    collector.addCell(field, cell);
    collector.report();
  };

  function addPart(field: number, { cells: joined, sizes, offsets }: Part): void {
    const addPlain = (first: number): number => collector.addJoined(field, joined, offsets, first, sizes.length);
    for (let row = addPlain(0); row < sizes.length; row = addPlain(row + 1)) {
      const isJoined = offsets[row + 1] - offsets[row] === sizes[row];
      if (isJoined) collector.addCell(field, viewOf(joined, offsets[row], offsets[row + 1]));
      else addFetched(field, sizes[row] === NULL ? null : queries.cellAt(field, rowids[row]));
    }
  }

  for (const rowid of rowids) collector.addKey(rowid);
  collector.table.eachField((field) => {
    const part = parts[queries.fields.indexOf(field)];
    if (part) addPart(field, part);
    else if (decoded[field]) queries.eachCell(field, page, (cell) => addFetched(field, cell));
    else if (others.includes(field)) for (const row of otherRows) collector.addCell(field, cells[field].valueIn(row));
    else for (const rowid of rowids) collector.addCell(field, rowid);
  });
  collector.endRows();
}
