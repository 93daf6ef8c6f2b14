// A SQLite file, opened read-only and held at one snapshot.
import { copyFileSync, existsSync, realpathSync } from "node:fs";
import { WrongCall } from "../failure.js";
import { sqlName } from "../text.js";
import { type Connection, findDriver, type Opener } from "./driver.js";
import type { Input } from "./input.js";
import { temporaryPath } from "./temporary.js";

const LOCK_WAIT = 1500;
const ROWID_NAMES = ["rowid", "_rowid_", "oid"];

export interface TableInfo {
  readonly name: string;
  /** `shadow` is a plain table in which a virtual one keeps its data. */
  readonly type: "table" | "view" | "shadow" | "virtual";
  readonly withoutRowid: number;
}

export interface ColumnInfo {
  readonly name: string;
  readonly type: string;
  /** Its place in the primary key, from 1; else 0. */
  readonly pk: number;
}

export class Database {
  private constructor(
    readonly connection: Connection,
    readonly file: Input,
  ) {}

  static async open(input: Input): Promise<Database> {
    if (!(await input.isSqlite())) throw new Error(`${input.name} is not a SQLite database, or is encrypted.`);
    const file = await input.asFile();
    const open = await findDriver();
    const header = await file.head(32);
    if (isTruncated(header, file.size ?? 0)) throw new Error(`${input.name} is truncated: its last page is not whole.`);
    const isWal = header[18] === 2;
    try {
      try {
        return new Database(begin(open, file.path), file);
      } catch (error) {
        // Reading a WAL database makes files beside it. Where they cannot be made, a copy is read.
        if (!isWal || !/readonly|unable to open/i.test((error as Error).message)) throw error;
        return new Database(begin(open, copyWithLog(file.path)), file);
      }
    } catch (error) {
      throw readingFault(error, input.name);
    }
  }

  all<Row>(sql: string, ...params: (string | number)[]): Row[] {
    return this.connection.prepare(sql).all(...params) as Row[];
  }

  /** The value of a query that selects one, as `n`. */
  number(sql: string): number {
    return Number(this.all<{ n: unknown }>(sql)[0]?.n ?? 0);
  }

  tables(): TableInfo[] {
    return this.all(`select name, type, wr as withoutRowid from pragma_table_list
      where schema = 'main' and name not in ('sqlite_schema', 'sqlite_master') order by name`);
  }

  columnsOf({ name }: TableInfo): ColumnInfo[] {
    return this.all("select name, type, pk from pragma_table_xinfo(?) where hidden <> 1 order by cid", name);
  }

  /** A name for the rowid that no column hides, if the table has one. */
  rowidOf(table: TableInfo): string | undefined {
    const taken = this.columnsOf(table).map(({ name }) => name.toLowerCase());
    return table.type === "view" || table.withoutRowid ? undefined : ROWID_NAMES.find((name) => !taken.includes(name));
  }

  countRows({ name }: TableInfo): number {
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
  const real = realpathSync(path);
  for (const side of ["", "-wal"]) if (existsSync(real + side)) copyFileSync(real + side, copy + side);
  return copy;
}

function readingFault(error: unknown, name: string): Error {
  const { message } = error as Error;
  if (/locked|busy/i.test(message)) return new Error(`${name} is locked by another program that is writing to it.`);
  if (/not a database/i.test(message)) return new Error(`${name} is damaged or encrypted.`);
  return new Error(`Cannot read ${name}: ${message}.`);
}

/** Finds a name as SQLite does, in any case of ASCII letters, or lists the right ones. */
export function findNamed<Item extends { name: string }>(what: string, name: string, items: readonly Item[]): Item {
  const fold = (text: string): string => text.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
  const found = items.find((item) => fold(item.name) === fold(name));
  if (found) return found;
  const names = items.map((item) => JSON.stringify(item.name)).join(", ");
  throw new WrongCall(
    `There is no ${what} ${JSON.stringify(name)}. ${names ? `The ${what}s are ${names}` : "There are none"}.`,
  );
}
