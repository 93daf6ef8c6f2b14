// A SQLite file, opened read-only and held at one snapshot.
import { isUtf8 } from "node:buffer";
import { copyFileSync, existsSync, realpathSync } from "node:fs";
import { WrongCall, warn } from "../failure.js";
import { shellWord, sqlName } from "../text.js";
import { type Connection, findDriver, hasCode, type Opener } from "./driver.js";
import type { Input } from "./input.js";
import { checkStandardOutput, sideFiles } from "./same-file.js";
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
  /** Whether it is a generated column that is not stored. */
  readonly isComputed: boolean;
}

/** libsql aborts the process on text that is not UTF-8, so the schema's own words are fetched as bytes. */
type Fetched<Info, Texts extends keyof Info> = Omit<Info, Texts> & Record<Texts, ArrayBuffer | null>;

export class Database {
  private readonly encoding: string;
  /** The names met so far that are not UTF-8, with U+FFFD for their bad bytes. No query can spell those bytes. */
  private readonly unusable = new Set<string>();

  private constructor(
    readonly connection: Connection,
    readonly file: Input,
  ) {
    this.encoding = this.all<{ encoding: string }>("select encoding from pragma_encoding")[0].encoding;
  }

  static async open(input: Input): Promise<Database> {
    if (!(await input.isSqlite())) throw new Error(`${input.name} is not a SQLite database, or is encrypted.`);
    if (input.size !== undefined) checkStandardOutput(input.name, sideFiles(input.path));
    const file = await input.asFile();
    const open = await findDriver();
    const header = await file.head(32);
    if (isTruncated(header, file.size ?? 0)) throw new Error(`${input.name} is truncated: its last page is not whole.`);
    const isWal = header[18] === 2;
    if (isWal && file !== input)
      warn(
        `${input.name} is a WAL database, and any rows still in its -wal file are missing. Give the database's path.`,
      );
    const path = realpathSync.native(file.path);
    try {
      try {
        return new Database(begin(open, path), file);
      } catch (error) {
        // Reading a WAL database makes files beside it. Where they cannot be made, a copy is read.
        if (!isWal || !hasCode(error, "READONLY", "CANTOPEN")) throw error;
        return new Database(begin(open, copyWithLog(path)), file);
      }
    } catch (error) {
      throw readingFault(error, input.name, path);
    }
  }

  all<Row>(sql: string, ...params: (string | number)[]): Row[] {
    // SQLite may read an unknown quoted name as a string, with no error.
    for (const name of this.unusable)
      if (sql.includes(sqlName(name))) throw new Error(`The name ${JSON.stringify(name)} is not valid UTF-8`);
    return this.connection.prepare(sql).all(...params) as Row[];
  }

  /** The value of a query that selects one, as `n`. */
  number(sql: string): number {
    return Number(this.all<{ n: unknown }>(sql)[0]?.n ?? 0);
  }

  tables(): TableInfo[] {
    const list = `select cast(name as blob) as name, type, wr as withoutRowid from pragma_table_list as list
      where schema = 'main' and list.name not in ('sqlite_schema', 'sqlite_master') order by list.name`;
    return this.all<Fetched<TableInfo, "name">>(list).map((table) => ({ ...table, name: this.nameIn(table.name) }));
  }

  columnsOf(table: TableInfo): ColumnInfo[] {
    const list = `select cast(name as blob) as name, cast(type as blob) as type, pk, hidden = 2 as isComputed
      from pragma_table_xinfo(?) where hidden <> 1 order by cid`;
    return this.all<Fetched<ColumnInfo, "name" | "type">>(list, table.name).map(({ name, type, pk, isComputed }) => ({
      name: this.nameIn(name),
      type: this.textIn(type).text,
      pk,
      isComputed: Boolean(isComputed),
    }));
  }

  /** Whether a query can use the name of this table or column. */
  isUsable({ name }: { name: string }): boolean {
    return !this.unusable.has(name);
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

  private nameIn(cell: ArrayBuffer | null): string {
    const { text, isValid } = this.textIn(cell);
    if (!isValid) this.unusable.add(text);
    return text;
  }

  private textIn(cell: ArrayBuffer | null): { text: string; isValid: boolean } {
    const bytes = Buffer.from(cell ?? new ArrayBuffer(0));
    if (this.encoding === "UTF-8") return { text: bytes.toString(), isValid: isUtf8(bytes) };
    const text = (this.encoding === "UTF-16be" ? bytes.swap16() : bytes).toString("utf16le");
    return { text, isValid: !/\p{Surrogate}/u.test(text) };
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
  const fold = (text: string): string => text.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
  const found = items.find((item) => fold(item.name) === fold(name));
  if (found) return found;
  const names = items.map((item) => JSON.stringify(item.name)).join(", ");
  throw new WrongCall(
    `There is no ${what} ${JSON.stringify(name)}. ${names ? `The ${what}s are ${names}` : "There are none"}.`,
  );
}
