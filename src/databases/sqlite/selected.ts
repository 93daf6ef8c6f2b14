// SQLite lets TEXT hold any bytes, and drivers differ on those: most replace what is not UTF-8, Bun 1.3 drops such a
// text, Node 22 stops at a NUL, and libsql aborts the process. So text is fetched as a blob, beside a flag that says it was text.

import { binaryBytes } from "../../core/binary.js";
import { type Charset, readLoosely } from "../../core/unicode.js";
import { exactNumber } from "./driver.js";
import { textOrBytes } from "./raw-text.js";

export type Row = Readonly<Record<string, unknown>>;
export type SqlValue = bigint | number | Uint8Array;

/**
 * One value of a query's rows. Its name is an alias, since `pragma full_column_names` changes any other. A caller's
 * condition can see an alias, so the name starts with `#`, which no mistyped column does.
 */
export class Selected {
  readonly sql: string;
  private readonly flag: string | undefined;

  /** Without the database's `encoding`, text is left to the driver. With `takesRawText`, TEXT may give bytes. */
  constructor(
    readonly expression: string,
    private readonly name: string,
    private readonly encoding?: Charset,
    private readonly takesRawText = false,
  ) {
    const isText = `typeof(${expression}) = 'text'`;
    this.flag = encoding && `${name}_text`;
    this.sql = encoding
      ? `iif(${isText}, cast(${expression} as blob), ${expression}) as "${name}", iif(${isText}, 1.0, null) as "${this.flag}"`
      : `${expression} as "${name}"`;
  }

  valueIn(row: Row): unknown {
    const value = row[this.name];
    if (typeof value === "bigint") return exactNumber(value);
    if (!this.isTextIn(row)) return value;
    const bytes = binaryBytes(value) ?? new Uint8Array(0);
    return this.takesRawText ? textOrBytes(bytes) : readLoosely(bytes, this.encoding as Charset);
  }

  /** The same value as SQL, by way of `toSql`. It has no affinity, so comparing with it converts no stored value. */
  sqlIn(row: Row, toSql: (value: SqlValue) => string): string {
    const value = row[this.name];
    const sql = toSql(binaryBytes(value) ?? (value as bigint | number));
    // `||` makes text of the same bytes. A cast would take a bound blob for UTF-8, also in a UTF-16 database.
    return this.isTextIn(row) ? `(${sql} || '')` : sql;
  }

  /** How many of a query's columns it takes. */
  get width(): number {
    return this.flag ? 2 : 1;
  }

  private isTextIn(row: Row): boolean {
    return this.flag !== undefined && row[this.flag] !== null;
  }
}
