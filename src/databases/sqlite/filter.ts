// The caller's condition, and how a query that holds it is run.
import { spell } from "../../calls/to-text.js";
import { mistake } from "../../core/errors.js";
import type { Statements } from "./driver.js";
import { hasNumberedPlaceholder, readParams, withOwnParams } from "./params.js";
import type { Row, SqlValue } from "./selected.js";

/** The caller's condition and its parameters. */
export interface Filter {
  readonly where: string | undefined;
  readonly params: readonly unknown[];
}

export function readFilter({ where, params }: { where?: unknown; params?: unknown }): Filter {
  const list = Array.isArray(params) ? params : params === undefined || params === null ? [] : [params];
  // A query builder gives an empty list, or an empty object, beside an empty condition.
  const isEmpty = list.every(
    (item) => Object.getPrototypeOf(Object(item)) === Object.prototype && item && Object.keys(item).length === 0,
  );
  if (where === undefined || where === "" ? !isEmpty : typeof where !== "string") {
    throw mistake("where", `a condition in SQL${isEmpty || where ? "" : ", since there are params"}`, where);
  }
  // The line break ends any comment in the condition.
  return where ? { where: `(${where}\n)`, params: readParams(`${where}`, list) } : { where: undefined, params: [] };
}

/**
 * Runs queries that hold the caller's condition, and values of ours that change from batch to batch.
 *
 * Drivers differ on how two sets of parameters may be mixed, so our values are written as literals, and each query is
 * prepared anew. But libsql frees no statement until the event loop turns. There our values are parameters, and each
 * query is prepared once.
 */
export class FilteredQueries {
  private readonly ownParams: Record<string, SqlValue> = {};
  private readonly bindsValues: boolean;

  constructor(
    private readonly sql: Statements,
    private readonly filter: Filter,
  ) {
    // Our placeholders would take the numbers that a `?1` relies on.
    this.bindsValues = sql.isLibsql && !hasNumberedPlaceholder(filter.where ?? "");
  }

  /** SQL for exactly this value, with no affinity. It holds until `name` is given another value. */
  value(name: string, value: SqlValue): string {
    if (!this.bindsValues) return literal(value);
    this.ownParams[`blobcodec_${name}`] = value;
    return `:blobcodec_${name}`;
  }

  limit(rows: number): string {
    return rows === Infinity ? "" : `limit ${this.value("limit", BigInt(rows))}`;
  }

  each(query: string, use: (row: Row) => void): void {
    const { sql, filter } = this;
    const useAll = (next: () => Row | undefined): void => {
      for (let row = next(); row; row = next()) use(row);
    };
    if (this.bindsValues) sql.prepare<Row>(query).open([withOwnParams(query, filter.params, this.ownParams)], useAll);
    else sql.openOnce(query, filter.params, useAll);
  }

  /** The row of a query that gives one at most. */
  only(query: string): Row | undefined {
    let found: Row | undefined;
    this.each(query, (row) => {
      found = row;
    });
    return found;
  }
}

function literal(value: SqlValue): string {
  if (typeof value === "bigint") return `${value}`;
  return typeof value === "number" ? realLiteral(value) : `x'${spell(value, "hex", "js")}'`;
}

/** SQLite may read decimal digits as the next float, but it multiplies and divides by powers of two exactly. */
function realLiteral(value: number): string {
  if (!Number.isFinite(value)) return value < 0 ? "-9e999" : "9e999";
  const large = Number.isInteger(value);
  let whole = value;
  let twos = 0;
  for (; !Number.isSafeInteger(whole); twos++) whole = large ? whole / 2 : whole * 2;
  const factors = [...Array<number>(Math.floor(twos / 50)).fill(2 ** 50), 2 ** (twos % 50)];
  return `(${[`${whole} * 1.0`, ...factors].join(large ? " * " : " / ")})`;
}
