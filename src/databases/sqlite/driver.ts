// The little that better-sqlite3, libsql, node:sqlite and bun:sqlite have in common.
import { mistake } from "../../core/errors.js";
import { libsqlParams } from "./params.js";

/** An open better-sqlite3, `libsql`, `node:sqlite` or `bun:sqlite` database. */
export interface SqliteDatabase {
  prepare(sql: string): unknown;
}

interface DriverStatement<Row> {
  all(...params: unknown[]): Row[];
  get(...params: unknown[]): unknown;
  iterate(...params: unknown[]): Iterator<Row>;
  safeIntegers?(on: boolean): unknown;
  setReadBigInts?(on: boolean): unknown;
  setReturnArrays?(on: boolean): unknown;
  finalize?(): void;
  /** What sql.js calls `finalize`. */
  free?(): void;
}

/** A query whose rows are objects and whose integers are bigints, whatever the handle's defaults. */
export class Statement<Row> {
  private prepared: DriverStatement<Row> | undefined;

  constructor(
    private readonly db: SqliteDatabase,
    private readonly sql: string,
  ) {}

  /** Prepared on first use, and again after `close`. */
  private get inner(): DriverStatement<Row> {
    this.prepared ??= prepareExact(this.db, this.sql);
    return this.prepared;
  }

  all(...params: unknown[]): Row[] {
    return this.inner.all(...params);
  }

  /** For a query that always has one row. Unlike `all`, it leaves libsql nothing to free. */
  get(): Row {
    return this.inner.get() as Row;
  }

  /** Lends `use` the rows one by one. However it ends, the statement is left holding no lock. */
  open<T>(params: readonly unknown[], use: (next: () => Row | undefined) => T): T {
    const rows = this.inner.iterate(...params);
    let ended = false;
    try {
      return use(() => {
        // Some drivers start again after the last row. A statement that fails has ended too.
        if (ended) return undefined;
        ended = true;
        const { done, value } = rows.next();
        ended = done === true;
        return ended ? undefined : value;
      });
    } finally {
      rows.return?.();
      // In Bun 1.2 and 1.3, `return` leaves the statement running. Only Bun has `finalize`.
      if (!ended && this.inner.finalize) this.close();
      else if (!ended && !rows.return) this.reset(params);
    }
  }

  /** libsql's iterator has no `return`, and its `all` does not reset the statement. Its `get` does. */
  reset(params: readonly unknown[]): void {
    this.inner.get(...params);
  }

  close(): void {
    this.prepared?.finalize?.();
    this.prepared = undefined;
  }
}

function prepareExact<Row>(db: SqliteDatabase, sql: string): DriverStatement<Row> {
  const inner = db?.prepare?.(sql) as DriverStatement<Row> | undefined;
  const exactIntegers = inner?.safeIntegers ?? inner?.setReadBigInts;
  if (typeof inner?.iterate !== "function" || !exactIntegers) {
    (inner?.finalize ?? inner?.free)?.call(inner);
    const drivers = "a better-sqlite3, libsql, node:sqlite (Node 22.13 or later) or bun:sqlite database";
    const error = mistake("db", drivers, db);
    error.message += " With any other driver, run the query yourself and give its rows to decodeRows.";
    throw error;
  }
  exactIntegers.call(inner, true);
  inner.setReturnArrays?.(false);
  return inner;
}

/** Prepares each statement once, and frees them together. */
export class Statements {
  private readonly prepared = new Map<string, Statement<unknown>>();
  /** libsql aborts the process on some values that the other drivers take. */
  readonly isLibsql: boolean;
  /** A caller's own object around a driver may hide which one it is. */
  readonly mayBeLibsql: boolean;

  constructor(private readonly db: SqliteDatabase) {
    this.isLibsql = "maxWriteReplicationIndex" in Object(db);
    this.mayBeLibsql = this.isLibsql || !("loadExtension" in Object(db));
  }

  prepare<Row>(sql: string): Statement<Row> {
    if (!this.prepared.has(sql)) this.prepared.set(sql, new Statement(this.db, sql));
    return this.prepared.get(sql) as Statement<Row>;
  }

  first<Row>(sql: string, ...params: unknown[]): Row {
    return this.prepare<Row>(sql).all(...params)[0];
  }

  /** `Statement.open` on a query that will not come again, with the caller's parameters. */
  openOnce<Row, T>(sql: string, params: readonly unknown[], use: (next: () => Row | undefined) => T): T {
    const statement = new Statement<Row>(this.db, sql);
    try {
      return statement.open(this.isLibsql ? [libsqlParams(params)] : params, use);
    } finally {
      statement.close();
    }
  }

  /** The lines of SQLite's plan for a query. They cannot be fetched as bytes, so the names in them must be UTF-8. */
  explain(sql: string, params: readonly unknown[] = []): string[] {
    const statement = this.prepare<{ detail: string }>(`explain query plan ${sql}`);
    const lines = statement.all(...params).map(({ detail }) => detail);
    // Such a statement stays active after its last row, and would keep later reads from ending.
    statement.reset(params);
    return lines;
  }

  close(): void {
    for (const statement of this.prepared.values()) statement.close();
    this.prepared.clear();
  }
}

/**
 * Whether a string or a blob passed SQLite's length limit. node:sqlite gives the code's number, and the others its name.
 * For a parameter, better-sqlite3 throws a RangeError.
 */
export function isTooBig(error: unknown): boolean {
  const { code, errcode }: { code?: unknown; errcode?: unknown } = Object(error);
  return code === "SQLITE_TOOBIG" || errcode === 18 || error instanceof RangeError;
}

/** SQLite's limit on the columns that one query gives. */
export const MAX_COLUMNS = 2000;

export function wroteWhileReading(): Error {
  return new Error("The connection wrote while the table was being read. Write afterwards.");
}

export function quote(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

/** An integer as a number, or as a bigint where a number would be inexact. */
export function exactNumber(integer: bigint): number | bigint {
  const number = Number(integer);
  return Number.isSafeInteger(number) ? number : integer;
}
