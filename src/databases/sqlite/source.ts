// Checks names against the schema first. SQLite may read an unknown quoted name as a string, with no error.
import { mistake } from "../../core/errors.js";
import type { Charset } from "../../core/unicode.js";
import { quote, type Statements } from "./driver.js";
import { type Named, rowidNames, Schema, sameName } from "./schema.js";

/** What to read, as SQL. */
export interface Source {
  readonly schema: string;
  readonly table: string;
  readonly columns: readonly SourceColumn[];
  readonly key: SourceColumn;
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

export interface SourceColumn extends Named {
  readonly sql: string;
  readonly isRowid: boolean;
}

function find<T extends Named>(what: string, name: unknown, known: readonly T[], listed: readonly Named[] = known): T {
  const matches = typeof name === "string" ? known.filter((item) => sameName(item.name, name)) : [];
  const found = matches.find(({ isUsable }) => isUsable);
  if (found) return found;
  if (matches.length > 0) throw mistake(what, "a name that the database holds as valid UTF-8", name);
  const names = new Set(listed.map((item) => item.name).filter((name) => !name.startsWith("sqlite_")));
  throw mistake(
    what,
    names.size > 0 ? `one of ${[...names].map(quote).join(", ")}` : "in the database, which has none",
    name,
  );
}

/** `what` is the option that `columnNames` came from. */
export function findSource(
  sql: Statements,
  tableName: string,
  keyName: string | undefined,
  what: string,
  columnNames: readonly string[],
): Source {
  const schema = new Schema(sql);
  const { tables, encoding, damagesText } = schema;
  // SQLite looks for a name in temp first, then in main and the attached databases.
  const info = find("table", tableName, [...tables.filter((table) => table.schema === "temp"), ...tables]);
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
  const aliases = rowidNames(info, declared);
  const known = [
    ...declared.map((item) => column(item, primaryIsRowid && item.pk > 0)),
    ...aliases.map((name) => column({ name, isUsable: true }, true)),
  ];
  const columns = columnNames.map((name) => find(what, name, known, declared));
  const key = find(aliases.length > 0 ? "key" : `${info.name} has no rowid, so key`, keyName ?? aliases[0], known);
  const rowid = known.find(({ isRowid, isUsable }) => isRowid && isUsable);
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
