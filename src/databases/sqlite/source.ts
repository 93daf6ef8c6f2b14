// Checks names against the schema first. SQLite may read an unknown quoted name as a string, with no error.
import type { Charset } from "../../core/unicode.js";
import { quote, type Statements } from "./driver.js";
import {
  findName,
  type Named,
  type NamedColumn,
  rowidNames,
  type Selection,
  sameName,
  selectColumns,
} from "./names.js";
import type { Request } from "./request.js";
import { Schema } from "./schema.js";

/** What to read, as SQL. */
export interface Source extends Selection<SourceColumn> {
  readonly schema: string;
  readonly table: string;
  /** What orders the rows that share a key. Absent where no usable name tells them apart, as in a view. */
  readonly tieBreakers: readonly SourceColumn[] | undefined;
  readonly encoding: Charset;
  readonly damagesText: boolean;
  /** Whether pages are known to give what single rows give. */
  readonly pageable: boolean;
  readonly hidesJsonEach: boolean;
  /** Whether it may be a view that joins several selects, as `union` does. */
  mayBeCompound(): boolean;
}

export interface SourceColumn extends NamedColumn {
  readonly sql: string;
}

export function findSource(sql: Statements, request: Request): Source {
  const schema = new Schema(sql);
  const { tables, encoding, damagesText } = schema;
  // SQLite looks for a name in temp first, then in main and the attached databases.
  const info = findName("table", request.options.table, [
    ...tables.filter((table) => table.schema === "temp"),
    ...tables,
  ]);
  const declared = schema.columnsOf(info);

  // A primary key with no index of its own is the rowid under another name.
  const indexed = "select 1 from temp.pragma_index_list(?, ?) where origin = 'pk'";
  const primaryIsRowid = info.hasRowid && info.type !== "virtual" && !sql.first(indexed, info.name, info.schema);
  const column = ({ name, isUsable }: Named, isRowid: boolean): SourceColumn => ({
    name,
    isUsable,
    isRowid,
    sql: `${quote(info.name)}.${quote(name)}`,
  });
  const own = declared.map((item) => column(item, primaryIsRowid && item.pk > 0));
  const rowids = rowidNames(info, declared).map((name) => column({ name, isUsable: true }, true));
  const { columns, key } = selectColumns(request, info, own, rowids);
  const rowid = [...own, ...rowids].find(({ isRowid, isUsable }) => isRowid && isUsable);
  const primary = declared.filter(({ pk }) => pk > 0).sort((a, b) => a.pk - b.pk);
  const hasPrimary = info.type !== "view" && !info.hasRowid && primary.every(({ isUsable }) => isUsable);
  const unique = rowid ? [rowid] : hasPrimary ? primary.map((item) => column(item, false)) : undefined;
  const table = `${quote(info.schema)}.${quote(info.name)}`;
  let mayBeCompound: boolean | undefined;
  return {
    schema: quote(info.schema),
    table,
    columns,
    key,
    tieBreakers: key.isRowid ? [] : unique,
    encoding,
    damagesText,
    // In a UTF-16 database, group_concat converts its input and so changes bytes.
    pageable: key.isRowid && info.type !== "virtual" && encoding === "utf-8",
    hidesJsonEach: tables.some(({ name }) => sameName(name, "json_each")),
    mayBeCompound: () => (mayBeCompound ??= looksCompound(sql, schema, table)),
  };
}

function looksCompound(sql: Statements, schema: Schema, table: string): boolean {
  // libsql aborts on a plan with a name that is not UTF-8. A wrong yes costs only the use of an index.
  if (sql.isLibsql && !schema.isAllText()) return true;
  // A line of a plan starts with SQLite's own word. Names come after it.
  return sql.explain(`select * from ${table}`).some((line) => /^(COMPOUND|UNION|MERGE) /.test(line));
}
