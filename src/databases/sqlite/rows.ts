// Reading row by row, which is right for every table.
import type { Collector } from "./collector.js";
import type { Statements } from "./driver.js";
import type { Source } from "./source.js";
import { restoreText, selectSafely } from "./text.js";

/** The caller's `where` clause, or an empty string, and its parameters. */
export interface Filter {
  readonly sql: string;
  readonly params: readonly unknown[];
}

/** An integer as a number, or as a bigint where a number would be inexact. */
export function toKey(integer: bigint): number | bigint {
  return Number.isSafeInteger(Number(integer)) ? Number(integer) : integer;
}

interface Row {
  k: unknown;
  k_text?: unknown;
  cell: unknown;
  cell_text?: unknown;
}

export function readRows(sql: Statements, source: Source, filter: Filter, collector: Collector): void {
  const { table, column, key, rowid } = source;
  const order = rowid ? `${key}, ${rowid}` : key;
  const selected = `${selectSafely(key, "k", source)}, ${selectSafely(column, "cell", source)}`;
  sql.prepare<Row>(`select ${selected} from ${table} ${filter.sql} order by ${order}`).open(filter.params, (next) => {
    for (let row = next(); row; row = next()) {
      const key = typeof row.k === "bigint" ? toKey(row.k) : restoreText(row.k, row.k_text);
      collector.add(key, restoreText(row.cell, row.cell_text));
    }
  });
}
