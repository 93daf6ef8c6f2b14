// A column of unknown size is allocated twice: in blocks, and then whole. A first pass for the sizes would cost about
// what that does, so the size is estimated from the first page. A wrong figure costs the copy, and no more.
import type { Collector } from "./collector.js";
import type { Page } from "./page-queries.js";
import type { Scan } from "./scan.js";

/** From this size much of a cell lies in overflow pages, which a pass for the sizes does not read. */
const LONG_CELL = 4 * 1024;

export function expectRest(
  scan: Scan,
  fields: readonly number[],
  first: Page,
  collector: Collector,
  most: number,
): void {
  const { sql, source } = scan;
  const ask = (query: string): number => Number(Object.values(sql.first<object>(query))[0]);
  let rows: number | undefined;
  for (const [part, { sizes }] of first.parts.entries()) {
    const field = fields[part];
    if (sizes[0] > 0 && sizes.every((size) => size === sizes[0])) {
      rows ??= countRows(scan, first, most, ask);
      // Rowids may leap, but a table is no larger than its file.
      const fileSize = ask(`pragma ${source.schema}.page_count`) * ask(`pragma ${source.schema}.page_size`);
      if (rows * sizes[0] <= fileSize) collector.expectRows(field, rows);
    } else if (most === Infinity && sizes.reduce((sum, size) => sum + size) >= LONG_CELL * sizes.length) {
      const column = source.columns[field].sql;
      collector.expectBytes(field, () =>
        ask(`select total(length(${column})) from ${source.table} where typeof(${column}) = 'blob'`),
      );
    }
  }
}

function countRows({ source }: Scan, { rowids }: Page, most: number, ask: (query: string) => number): number {
  const span = (last: number): number => last - Number(rowids[0]) + 1;
  const hasGaps = span(Number(rowids[rowids.length - 1])) > rowids.length;
  if (hasGaps && most === Infinity) return ask(`select count(*) from ${source.table}`);
  return Math.min(span(ask(`select max(${source.key.sql}) from ${source.table}`)), most);
}
