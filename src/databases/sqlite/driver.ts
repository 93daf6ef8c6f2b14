// The little that better-sqlite3, node:sqlite and bun:sqlite have in common.
import { mistake } from "../../core/errors.js";

/** An open better-sqlite3, `node:sqlite` or `bun:sqlite` database. */
export interface SqliteDatabase {
  prepare(sql: string): unknown;
}

export interface Statement<Row> {
  all(...params: unknown[]): Row[];
  iterate(...params: unknown[]): IterableIterator<Row>;
  safeIntegers?(on: boolean): unknown;
  setReadBigInts?(on: boolean): unknown;
  finalize?(): void;
}

/** Prepares statements whose integers come as bigints, whatever the handle's defaults, and frees them together. */
export class Statements {
  private readonly prepared: Statement<unknown>[] = [];

  constructor(private readonly db: SqliteDatabase) {}

  prepare<Row>(sql: string): Statement<Row> {
    const statement = this.db?.prepare?.(sql) as Statement<Row> | undefined;
    if (typeof statement?.iterate !== "function") {
      throw mistake("db", "a better-sqlite3, node:sqlite or bun:sqlite database", this.db);
    }
    this.prepared.push(statement);
    statement.safeIntegers?.(true);
    statement.setReadBigInts?.(true);
    return statement;
  }

  /** The first row of a query that is run once. */
  first<Row>(sql: string, ...params: unknown[]): Row {
    return this.prepare<Row>(sql).all(...params)[0];
  }

  close(): void {
    for (const statement of this.prepared) statement.finalize?.();
  }
}

export function quote(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}
