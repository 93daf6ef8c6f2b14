// A reading of a table's rows in the order of their key, which can stop after any row and go on later.
import type { TableField } from "../../columns/table.js";
import { mistake } from "../../core/errors.js";
import type { Statements } from "./driver.js";
import { readParams } from "./params.js";
import { type Row, Selected } from "./selected.js";
import type { Source } from "./source.js";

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

export class Scan {
  /** One for each field. */
  readonly cells: readonly Selected[];
  /** For each field, whether it is decoded. */
  readonly decoded: readonly boolean[];
  /** The rows yet to be read, as conditions that SQLite can each seek to, in the order of those rows. */
  stretches: readonly (string | undefined)[] = [undefined];
  /** The caller's condition. */
  private where: string | undefined;
  /** In a view: rows that share the last key, and that the last batch had no room for. */
  readonly readAhead: Row[] = [];
  /** Where the key is the rowid: the last one read. */
  lastRowid: bigint | undefined;
  private favoursKey = false;

  constructor(
    readonly sql: Statements,
    readonly source: Source,
    readonly filter: Filter,
    fields: readonly TableField[],
  ) {
    this.where = filter.where;
    this.decoded = fields.map(({ decoder }) => decoder !== undefined);
    this.cells = source.columns.map(({ sql: column, isRowid }, field) => {
      const { decoder } = fields[field];
      const takesRawText = decoder !== undefined && !decoder.settings.encoding && source.encoding === "utf-8";
      const exactText = !isRowid && (takesRawText || source.damagesText);
      return new Selected(column, `#cell${field}`, exactText ? source.encoding : undefined, takesRawText);
    });
  }

  get started(): boolean {
    return this.stretches[0] !== undefined;
  }

  /**
   * `from … where …` for a stretch, by default the last, and for `more`. Of two bounds on one column, SQLite seeks to
   * the first, so the caller's condition comes after ours.
   */
  fromWhere(stretch = this.stretches.at(-1), more?: string): string {
    const conditions = [stretch, more, this.where].filter(Boolean);
    return `from ${this.source.table}${conditions.length > 0 ? ` where ${conditions.join(" and ")}` : ""}`;
  }

  continueAfter(rowid: bigint): void {
    this.lastRowid = rowid;
    this.stretches = [this.above(this.source.key.sql, `${rowid}`)];
  }

  /** Our lower bound. SQLite would rather seek to that of a BETWEEN, unless it is told that ours leaves few rows. */
  above(term: string, value: string): string {
    return this.favoursKey ? `likelihood(${term} > ${value}, 0.001)` : `${term} > ${value}`;
  }

  /**
   * Keeps the later batches from each starting over. Where the caller's condition leads SQLite to another index, each
   * would sort all the rows that are left. A plus sign hides the condition from the planner, which then walks the key's
   * own index, if there is one.
   */
  favourKey(rows: number): void {
    const { sql, source, filter } = this;
    const sorts = (): boolean =>
      sql
        .explain(`select 1 ${this.fromWhere()} order by ${source.key.sql} limit ${rows}`, filter.params)
        .includes("USE TEMP B-TREE FOR ORDER BY");
    this.favoursKey = filter.where !== undefined;
    if (!filter.where || !source.canExplain() || !sorts()) return;
    this.where = `+${filter.where}`;
    if (sorts()) this.where = filter.where;
  }
}

export function limitClause(rows: number): string {
  return rows === Infinity ? "" : `limit ${rows}`;
}
