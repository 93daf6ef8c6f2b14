// A schema may hold names that are not UTF-8. libsql aborts the process on such text, so it is fetched as bytes.
// Pragmas are looked for in `temp`, since a table in `main` may have the same name.
import { binaryBytes } from "../../core/binary.js";
import type { Charset } from "../../core/unicode.js";
import { quote, type Statements } from "./driver.js";
import { type Named, readName } from "./names.js";

export interface SchemaTable extends Named {
  readonly schema: string;
  /** `shadow` is a plain table in which a virtual one keeps its data. */
  readonly type: "table" | "view" | "shadow" | "virtual";
  readonly hasRowid: boolean;
}

export interface SchemaColumn extends Named {
  /** Its place in the primary key, from 1; else 0. */
  readonly pk: number;
  /** As it was declared. */
  readonly type: string;
  /** Whether it is a virtual table's column that `select *` leaves out. */
  readonly isHidden: boolean;
  /** Whether it is a generated column that is not stored. */
  readonly isComputed: boolean;
}

export class Schema {
  readonly encoding: Charset;
  /** Whether the driver may cut or drop a text that has a NUL or is not UTF-8. */
  readonly damagesText: boolean;
  readonly tables: readonly SchemaTable[];
  private hasOnlyText: boolean | undefined;

  constructor(private readonly sql: Statements) {
    const list = `select cast(schema as blob) as schema, cast(name as blob) as name, type as type, wr as wr
      from temp.pragma_table_list`;
    const rows = sql.prepare<{ schema: unknown; name: unknown; type: SchemaTable["type"]; wr: bigint }>(list).all();
    const sample = sql.mayBeLibsql ? "null" : "cast(x'ff0041' as text)";
    const { encoding, text } = sql.first<{ encoding: string; text: string | null }>(
      `select encoding as encoding, ${sample} as text from temp.pragma_encoding`,
    );
    this.encoding = encoding.toLowerCase() as Charset;
    this.damagesText = text !== "\ufffd\0A";
    this.tables = rows.map((row) => {
      const [schema, { name, isUsable }] = [this.named(row.schema), this.named(row.name)];
      const hasRowid = row.type !== "view" && row.wr === 0n;
      return { name, isUsable: isUsable && schema.isUsable, schema: schema.name, type: row.type, hasRowid };
    });
  }

  columnsOf({ name, schema }: SchemaTable): SchemaColumn[] {
    const list = `select cast(name as blob) as name, cast(type as blob) as type, pk as pk, hidden as hidden
      from temp.pragma_table_xinfo(?, ?) order by cid`;
    return this.sql
      .prepare<{ name: unknown; type: unknown; pk: bigint; hidden: bigint }>(list)
      .all(name, schema)
      .map((row) => ({
        ...this.named(row.name),
        type: this.named(row.type).name,
        pk: Number(row.pk),
        isHidden: row.hidden === 1n,
        isComputed: row.hidden === 2n,
      }));
  }

  /** Whether all names are UTF-8, also those of indexes and those inside views. */
  isAllText(): boolean {
    if (!this.tables.every(({ isUsable }) => isUsable)) return false;
    this.hasOnlyText ??= [...new Set(this.tables.map(({ schema }) => schema))].every((schema) =>
      this.sql
        .prepare<{ text: unknown }>(`select cast(sql as blob) as text from ${quote(schema)}.sqlite_master`)
        .all()
        .every(({ text }) => this.named(text).isUsable),
    );
    return this.hasOnlyText;
  }

  private named(cell: unknown): Named {
    return readName(binaryBytes(cell) ?? new Uint8Array(0), this.encoding);
  }
}
