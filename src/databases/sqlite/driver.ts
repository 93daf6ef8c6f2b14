// The little that better-sqlite3, libsql, node:sqlite and bun:sqlite have in common.
import { mistake } from "../../core/errors.js";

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
  finalize?(): void;
}

/** A query whose integers come as bigints, whatever the handle's defaults. */
export class Statement<Row> {
  constructor(private readonly inner: DriverStatement<Row>) {
    inner.safeIntegers?.(true);
    inner.setReadBigInts?.(true);
  }

  all(...params: unknown[]): Row[] {
    return this.inner.all(...params);
  }

  /** Lends `use` the rows one by one. However it ends, the statement is left holding no lock. */
  open<T>(params: readonly unknown[], use: (next: () => Row | undefined) => T): T {
    const rows = this.inner.iterate(...params);
    let ended = false;
    try {
      return use(() => {
        // A statement that fails has ended too.
        ended = true;
        const { done, value } = rows.next();
        ended = done === true;
        return value;
      });
    } finally {
      if (rows.return) rows.return();
      else if (!ended) this.reset(params);
    }
  }

  /** libsql's iterator has no `return`, and its `all` does not reset the statement. Its `get` does. */
  reset(params: readonly unknown[]): void {
    this.inner.get(...params);
  }
}

/** Prepares statements, and frees them together. */
export class Statements {
  private readonly prepared: DriverStatement<unknown>[] = [];

  constructor(private readonly db: SqliteDatabase) {}

  prepare<Row>(sql: string): Statement<Row> {
    const statement = this.db?.prepare?.(sql) as DriverStatement<Row> | undefined;
    if (typeof statement?.iterate !== "function") {
      throw mistake("db", "a better-sqlite3, libsql, node:sqlite or bun:sqlite database", this.db);
    }
    this.prepared.push(statement);
    return new Statement(statement);
  }

  /** The first row of a query that is run once. */
  first<Row>(sql: string, ...params: unknown[]): Row {
    return this.prepare<Row>(sql).all(...params)[0];
  }

  /** The lines of SQLite's plan for a query. */
  explain(sql: string, params: readonly unknown[]): string[] {
    const statement = this.prepare<{ detail: string }>(`explain query plan ${sql}`);
    const lines = statement.all(...params).map(({ detail }) => detail);
    // Such a statement stays active after its last row, and would keep later reads from ending.
    statement.reset(params);
    return lines;
  }

  /** The arguments that bind the caller's parameters. libsql takes a lone NULL or blob for named ones, and aborts. */
  binding(params: readonly unknown[]): readonly unknown[] {
    const lone = params.length === 1 && (params[0] === null || ArrayBuffer.isView(params[0]));
    return lone && "maxWriteReplicationIndex" in this.db ? [params] : params;
  }

  close(): void {
    for (const statement of this.prepared) statement.finalize?.();
  }
}

export function quote(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}
