import { ColumnBuilder } from "../../columns/builder.js";
import type { Column } from "../../columns/column.js";
import { Decoder } from "../../decoder.js";
import { BlobError, describe, mistake } from "../../errors.js";
import { codecOf } from "../../formats/numbers.js";
import { checkLimit, MAX_LIST } from "../../limits.js";
import { readOptions } from "../../options.js";
import type {
  BlobInput,
  Decoded,
  DecodeOptions,
  DecodeOptionsFor,
  Format,
  NumberArray,
  ProgressOptions,
} from "../../types.js";
import { type SqliteDatabase, Statements } from "./driver.js";
import { readPages } from "./pages.js";
import { type Filter, readRows, type Take } from "./rows.js";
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
const PROGRESS_ROWS = 4096;
const PROGRESS_BYTES = 256 * 1024;

/** Reads a BLOB column of a SQLite table, from one snapshot, in the order of its key. */
export function readColumn<F extends Format, const O extends ReadColumnOptions<F> & DecodeOptionsFor<F>>(
  db: SqliteDatabase,
  options: O & { format: F },
): KeyedColumn<Decoded<F, O>>;
export function readColumn(db: SqliteDatabase, options: ReadColumnOptions & DecodeOptions<NumberArray>): KeyedColumn {
  const decoder = new Decoder(codecOf(options?.format), readOptions(options, OWN_OPTIONS));
  const filter = readFilter(options);
  const sql = new Statements(db);
  try {
    const source = findSource(sql, options.table, options.column, options.key);
    return inSnapshot(sql, source, () => {
      if (source.pageable) {
        const paged = collector(decoder, source, options);
        if (readPages(sql, source, filter, paged.take)) return paged.finish();
      }
      const { take, finish } = collector(decoder, source, options);
      readRows(sql, source, filter, take);
      return finish();
    });
  } finally {
    sql.close();
  }
}

function readFilter({ where, params }: ReadColumnOptions): Filter {
  if (where === undefined || where === "" ? params !== undefined : typeof where !== "string")
    throw mistake("where", "a condition in SQL", where);
  // The line break ends any comment in the condition.
  return { sql: where ? `where (${where}\n)` : "", params: Array.isArray(params) ? params : params ? [params] : [] };
}

/** A statement that has started keeps its snapshot for the whole connection, inside a transaction or outside one. */
function inSnapshot<T>(sql: Statements, { table }: Source, read: () => T): T {
  const changes = (): bigint => sql.first<{ n: bigint }>("select total_changes() as n").n;
  const before = changes();
  // The count gives a row even for an empty table, so the statement stays open.
  const pin = sql.prepare(`select count(*) from (select 1 from ${table} limit 0)`).iterate();
  try {
    pin.next();
    const result = read();
    if (changes() !== before) throw new Error("The connection wrote while readColumn was reading. Write afterwards.");
    return result;
  } finally {
    pin.return?.();
  }
}

function collector(decoder: Decoder, { keyName }: Source, { onProgress }: ProgressOptions) {
  const keys: KeyedColumn["keys"] = [];
  const builder = new ColumnBuilder(decoder, undefined, (row) => `row ${row} (${keyName} ${spell(keys[row])})`);
  let [bytes, reportedRows, reportedBytes] = [0, -1, 0];
  const report = (): void => {
    [reportedRows, reportedBytes] = [keys.length, bytes];
    onProgress?.({ rows: keys.length, bytes });
  };
  const take: Take = (key, cell) => {
    if (typeof key === "object") throw badKey(key, keyName, keys.length);
    checkLimit("The number of rows", keys.length + 1, MAX_LIST);
    keys.push(key as number | bigint | string);
    builder.add(cell as BlobInput | null);
    bytes += (cell as Uint8Array | string | null)?.length ?? 0;
    if (keys.length - reportedRows > PROGRESS_ROWS || bytes - reportedBytes >= PROGRESS_BYTES) report();
  };
  const finish = (): KeyedColumn => {
    const column = builder.finish();
    if (reportedRows < keys.length) report();
    return Object.assign(column, { keys });
  };
  return { take, finish };
}

function spell(key: number | bigint | string): string {
  return typeof key === "string" ? JSON.stringify(key) : `${key}`;
}

function badKey(key: object | null, keyName: string, row: number): BlobError {
  const cure = key === null ? "Leave such rows out with where" : "Read a view that has its hex()";
  const message = `row ${row}: its key ${keyName} is ${describe(key)}, not a number or text. ${cure}, or use another key.`;
  return new BlobError("BAD_INPUT", message, { row });
}
