// Reading row by row, which is right for every table.
import type { Collector } from "./collector.js";
import type { Statements } from "./driver.js";
import type { Source } from "./source.js";

/** The caller's `where` clause, or an empty string, and its parameters. */
export interface Filter {
  readonly sql: string;
  readonly params: readonly unknown[];
}

/** An integer as a number, or as a bigint where a number would be inexact. */
export function toKey(integer: bigint): number | bigint {
  return Number.isSafeInteger(Number(integer)) ? Number(integer) : integer;
}

export function readRows(
  sql: Statements,
  { table, column, key, rowid }: Source,
  filter: Filter,
  collector: Collector,
): void {
  const order = rowid ? `${key}, ${rowid}` : key;
  const rows = sql.prepare<{ k: unknown; cell: unknown }>(
    `select ${key} as k, ${column} as cell from ${table} ${filter.sql} order by ${order}`,
  );
  for (const { k, cell } of rows.iterate(...filter.params)) collector.add(typeof k === "bigint" ? toKey(k) : k, cell);
}
