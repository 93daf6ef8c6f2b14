// A schema may hold names that are not UTF-8. libsql aborts the process on such text, so it is fetched as bytes.
import { binaryBytes } from "../../core/binary.js";
import { quote, type Statements } from "./driver.js";
import { isUtf8 } from "./raw-text.js";
import { readText } from "./selected.js";

export interface Named {
  readonly name: string;
  /** SQL is given as a string, so it cannot spell a name that is not UTF-8. */
  readonly isUsable: boolean;
}

export interface SchemaTable extends Named {
  readonly schema: string;
  readonly type: string;
  readonly withoutRowid: boolean;
}

export interface SchemaColumn extends Named {
  /** Its place in the primary key, from 1; else 0. */
  readonly pk: number;
}

export class Schema {
  readonly encoding: string;
  /** Whether the driver may cut or drop a text that has a NUL or is not UTF-8. */
  readonly damagesText: boolean;
  readonly tables: readonly SchemaTable[];

  constructor(private readonly sql: Statements) {
    const list = `select cast(schema as blob) as schema, cast(name as blob) as name, type as type, wr as wr
      from pragma_table_list`;
    const rows = sql.prepare<{ schema: unknown; name: unknown; type: string; wr: bigint }>(list).all();
    const sample = sql.mayBeLibsql ? "null" : "cast(x'ff0041' as text)";
    const { encoding, text } = sql.first<{ encoding: string; text: string | null }>(
      `select encoding as encoding, ${sample} as text from pragma_encoding`,
    );
    this.encoding = encoding;
    this.damagesText = text !== "\ufffd\0A";
    this.tables = rows.map((row) => {
      const [schema, { name, isUsable }] = [this.named(row.schema), this.named(row.name)];
      const withoutRowid = row.wr > 0n;
      return { name, isUsable: isUsable && schema.isUsable, schema: schema.name, type: row.type, withoutRowid };
    });
  }

  columnsOf({ name, schema }: SchemaTable): SchemaColumn[] {
    return this.sql
      .prepare<{ name: unknown; pk: bigint }>(
        "select cast(name as blob) as name, pk as pk from pragma_table_xinfo(?, ?)",
      )
      .all(name, schema)
      .map((row) => ({ ...this.named(row.name), pk: Number(row.pk) }));
  }

  /** Whether all names are UTF-8, also those of indexes and those inside views. */
  isAllText(): boolean {
    if (!this.tables.every(({ isUsable }) => isUsable)) return false;
    return [...new Set(this.tables.map(({ schema }) => schema))].every((schema) =>
      this.sql
        .prepare<{ text: unknown }>(`select cast(sql as blob) as text from ${quote(schema)}.sqlite_master`)
        .all()
        .every(({ text }) => this.named(text).isUsable),
    );
  }

  private named(cell: unknown): Named {
    const bytes = binaryBytes(cell) ?? new Uint8Array(0);
    const name = readText(bytes, this.encoding);
    return { name, isUsable: this.encoding === "UTF-8" ? isUtf8(bytes) : !/\p{Surrogate}/u.test(name) };
  }
}
