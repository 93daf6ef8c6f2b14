import { Decoder } from "../../calls/decoder.js";
import { readSettings } from "../../calls/settings.js";
import type { Column } from "../../columns/column.js";
import { mistake } from "../../core/errors.js";
import type {
  Decoded,
  DecodeOptions,
  DecodeOptionsFor,
  Format,
  NumberArray,
  ProgressOptions,
} from "../../core/types.js";
import { definitionOf } from "../../formats/numbers.js";
import { Collector } from "./collector.js";
import { type SqliteDatabase, Statements } from "./driver.js";
import { readPages } from "./pages.js";
import { type Filter, readRows } from "./rows.js";
import { findSource, type Source } from "./source.js";

/** What `readColumn` reads. The options of `decode` go beside these. */
export interface ReadColumnOptions<F extends Format = Format> extends ProgressOptions {
  /** A table or a view. Names are quoted for you. */
  table: string;
  column: string;
  format: F;
  /** The column that orders the rows and fills `keys`. The default is the rowid. */
  key?: string | undefined;
  /** A condition in SQL, used as written. */
  where?: string | undefined;
  /** The values for the placeholders in `where`: a list, or named as the driver expects. */
  params?: readonly unknown[] | Readonly<Record<string, unknown>> | undefined;
}

/** A `Column` that knows which row of the table each of its rows is. */
export interface KeyedColumn<A extends NumberArray = NumberArray> extends Column<A> {
  /** Each row's key, ascending. An integer is a bigint only where a number would be inexact. */
  readonly keys: (number | bigint | string)[];
}

const OWN_OPTIONS = ["table", "column", "format", "key", "where", "params", "onProgress"];

/** Reads a BLOB column of a SQLite table, from one snapshot, in the order of its key. */
export function readColumn<F extends Format, const O extends ReadColumnOptions<F> & DecodeOptionsFor<F>>(
  db: SqliteDatabase,
  options: O & { format: F },
): KeyedColumn<Decoded<F, O>>;
export function readColumn(db: SqliteDatabase, options: ReadColumnOptions & DecodeOptions<NumberArray>): KeyedColumn {
  const decoder = new Decoder(definitionOf(options?.format), readSettings(options, OWN_OPTIONS), options.into);
  const sql = new Statements(db);
  const filter = readFilter(options, sql);
  try {
    const source = findSource(sql, options.table, options.column, options.key);
    return inSnapshot(sql, source, () => {
      const collect = (): Collector => new Collector(decoder, options.into, source.keyName, options.onProgress);
      if (source.pageable) {
        const paged = collect();
        if (readPages(sql, source, filter, paged)) return paged.finish();
      }
      const collector = collect();
      readRows(sql, source, filter, collector);
      return collector.finish();
    });
  } finally {
    sql.close();
  }
}

function readFilter({ where, params }: ReadColumnOptions, sql: Statements): Filter {
  if (where === undefined || where === "" ? params !== undefined : typeof where !== "string")
    throw mistake("where", "a condition in SQL", where);
  // The line break ends any comment in the condition.
  return {
    sql: where ? `where (${where}\n)` : "",
    params: sql.binding(Array.isArray(params) ? params : params ? [params] : []),
  };
}

/** A statement that has started keeps its snapshot for the whole connection, inside a transaction or outside one. */
function inSnapshot<T>(sql: Statements, { table }: Source, read: () => T): T {
  const changes = (): bigint => sql.first<{ n: bigint }>("select total_changes() as n").n;
  const before = changes();
  // It never ends, even for an empty table or a driver that reads ahead, so the statement stays open.
  const endless = `with recursive endless(n) as (
    select count(*) from (select 1 from ${table} limit 0) union all select n from endless
  ) select n from endless`;
  return sql.prepare(endless).open([], (next) => {
    next();
    const result = read();
    if (changes() !== before) throw new Error("The connection wrote while readColumn was reading. Write afterwards.");
    return result;
  });
}
