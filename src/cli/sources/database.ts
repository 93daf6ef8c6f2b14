// A SQLite file, opened read-only and held at one snapshot.
import { copyFileSync, existsSync, realpathSync } from "node:fs";
import { Statements } from "../../databases/sqlite/driver.js";
import { rowidNames, sameName } from "../../databases/sqlite/names.js";
import { Schema, type SchemaColumn, type SchemaTable } from "../../databases/sqlite/schema.js";
import { WrongCall } from "../failure.js";
import type { Input } from "../files/input.js";
import { checkStandardOutput, sideFiles } from "../files/same-file.js";
import { temporaryPath } from "../files/temporary.js";
import { shellWord, sqlName } from "../text.js";
import { type Connection, findDriver, hasCode, type Opener } from "./driver.js";

const LOCK_WAIT = 1500;

export class Database {
  readonly schema: Schema;

  private constructor(
    readonly connection: Connection,
    readonly file: Input,
    /** What the connection has open: the file, or a copy of it. */
    readonly path: string,
  ) {
    this.schema = new Schema(new Statements(connection));
  }

  static async open(input: Input): Promise<Database> {
    if (!(await input.isSqlite())) throw new Error(`${input.name} is not a SQLite database, or is encrypted.`);
    if (input.size !== undefined) checkStandardOutput(input.name, sideFiles(input.path));
    const header = await input.head(32);
    const isWal = header[18] === 2;
    if (isWal && input.size === undefined) {
      throw new WrongCall(
        `${input.name} is a WAL database, whose newest rows may be only in its -wal file. Give the database's path.`,
      );
    }
    const file = await input.asFile();
    const open = await findDriver();
    if (isTruncated(header, file.size ?? 0)) throw new Error(`${input.name} is truncated: its last page is not whole.`);
    const path = realpathSync.native(file.path);
    try {
      try {
        return new Database(begin(open, path), file, path);
      } catch (error) {
        // Reading a WAL database makes files beside it. Where they cannot be made, a copy is read.
        if (!isWal || !hasCode(error, "READONLY", "CANTOPEN")) throw error;
        const copy = copyWithLog(path);
        return new Database(begin(open, copy), file, copy);
      }
    } catch (error) {
      throw readingFault(error, input.name, path);
    }
  }

  all<Row>(sql: string, ...params: (string | number)[]): Row[] {
    return this.connection.prepare(sql).all(...params) as Row[];
  }

  /** The value of a query that selects one, as `n`. */
  number(sql: string): number {
    return Number(this.all<{ n: unknown }>(sql)[0]?.n ?? 0);
  }

  tables(): SchemaTable[] {
    return this.schema.tables
      .filter(({ schema, name }) => schema === "main" && name !== "sqlite_schema" && name !== "sqlite_master")
      .sort((a, b) => Buffer.compare(Buffer.from(a.name), Buffer.from(b.name)));
  }

  columnsOf(table: SchemaTable): SchemaColumn[] {
    return this.schema.columnsOf(table).filter(({ isHidden }) => !isHidden);
  }

  rowidOf(table: SchemaTable): string | undefined {
    return rowidNames(table, this.schema.columnsOf(table))[0];
  }

  countRows({ name }: SchemaTable): number {
    const count = `select count(*) as n from ${sqlName(name)}`;
    try {
      return this.number(count);
    } catch {
      // The index that SQLite would count may need a collation of its application.
      return this.number(`${count} not indexed`);
    }
  }
}

/** SQLite would read the missing part of a last page as zeros. The page size is at byte 16, where 1 stands for 65,536. */
function isTruncated(header: Buffer, size: number): boolean {
  if (header.length < 32) return true;
  const pageSize = header.readUInt16BE(16) === 1 ? 65_536 : header.readUInt16BE(16);
  return size % pageSize > 0 && size < pageSize * header.readUInt32BE(28);
}

function begin(open: Opener, path: string): Connection {
  const connection = open(path);
  try {
    connection.exec(`pragma busy_timeout = ${LOCK_WAIT}; begin`);
    connection.prepare("select count(*) from sqlite_schema").all();
    return connection;
  } catch (error) {
    connection.close();
    throw error;
  }
}

function copyWithLog(path: string): string {
  const copy = temporaryPath();
  for (const side of ["", "-wal"]) if (existsSync(path + side)) copyFileSync(path + side, copy + side);
  return copy;
}

function readingFault(error: unknown, name: string, path: string): Error {
  const { message } = error as Error;
  if (hasCode(error, "BUSY", "LOCKED")) return new Error(`${name} is locked by another program that is writing to it.`);
  if (hasCode(error, "READONLY") && existsSync(`${path}-journal`)) {
    const fault = `${name} has a write that was interrupted, and ${path}-journal is needed to undo it, so do not delete that.`;
    return new Error(`${fault} Open the database once with the right to write: sqlite3 ${shellWord(path)} .tables`);
  }
  if (hasCode(error, "NOTADB")) return new Error(`${name} is damaged or encrypted.`);
  return new Error(`Cannot read ${name}: ${message}.`);
}

/** Finds a name as SQLite does, in any case of ASCII letters, or lists the right ones. */
export function findNamed<Item extends { name: string }>(what: string, name: string, items: readonly Item[]): Item {
  const found = items.find((item) => sameName(item.name, name));
  if (found) return found;
  const names = items.map((item) => JSON.stringify(item.name)).join(", ");
  throw new WrongCall(
    `There is no ${what} ${JSON.stringify(name)}. ${names ? `The ${what}s are ${names}` : "There are none"}.`,
  );
}
