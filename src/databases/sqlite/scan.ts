// A reading of a table's rows in the order of their key, which can stop after any row and go on later.
import type { TableField } from "../../columns/table.js";
import type { Statements } from "./driver.js";
import { type Filter, FilteredQueries } from "./filter.js";
import { takesRawText } from "./raw-text.js";
import { type Row, Selected } from "./selected.js";
import type { Source } from "./source.js";

/** A condition that picks few rows is best served by its own index, even if each batch then sorts them. */
const FEW_BATCHES = 8;

export class Scan {
  /** One for each field. */
  readonly cells: readonly Selected[];
  /** For each field, whether it is decoded. */
  readonly decoded: readonly boolean[];
  /** The rows yet to be read, as conditions that SQLite can each seek to, in the order of those rows. */
  stretches: readonly (string | undefined)[] = [undefined];
  /** In a view: rows that share the last key, and that the last batch had no room for. */
  readonly readAhead: Row[] = [];
  /** Where the key is the rowid: the last one read. */
  lastRowid: bigint | undefined;
  /** How many have been started. */
  batches = 0;
  readonly queries: FilteredQueries;

  constructor(
    readonly sql: Statements,
    readonly source: Source,
    readonly filter: Filter,
    fields: readonly TableField[],
  ) {
    this.queries = new FilteredQueries(sql, filter);
    this.decoded = fields.map(({ decoder }) => decoder !== undefined);
    this.cells = source.columns.map(({ sql: column, isRowid }, field) => {
      const takesRaw = takesRawText(fields[field].decoder, source.encoding);
      const exactText = !isRowid && (takesRaw || source.damagesText);
      return new Selected(column, `#cell${field}`, exactText ? source.encoding : undefined, takesRaw);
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
    const conditions = [stretch, more, this.filter.where].filter(Boolean);
    return `from ${this.source.table}${conditions.length > 0 ? ` where ${conditions.join(" and ")}` : ""}`;
  }

  continueAfter(rowid: bigint): void {
    this.lastRowid = rowid;
    this.stretches = [this.above(this.source.key.sql, this.queries.value("after", rowid), true)];
  }

  /**
   * Our lower bound. The caller's condition may lead SQLite to another index, or to the start of a BETWEEN, so that
   * each batch starts over. In a long read, SQLite is told that our bound leaves few rows, which changes no result.
   */
  above(term: string, value: string, isAlone: boolean): string {
    const isLongRead = this.filter.where !== undefined && this.batches >= FEW_BATCHES;
    if (!isLongRead) return `${term} > ${value}`;
    // Beside another bound of ours it must not seem to leave no rows, or SQLite would not use that other one.
    return `likelihood(${term} > ${value}, ${isAlone ? "0.0" : "0.001"})`;
  }
}
