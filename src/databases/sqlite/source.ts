// Checks names against the schema first. SQLite may read an unknown quoted name as a string, with no error.
import { mistake } from "../../core/errors.js";
import { quote, type Statements } from "./driver.js";

/** What to read, as SQL. */
export interface Source {
  readonly table: string;
  readonly column: string;
  readonly key: string;
  /** The key as the caller knows it. */
  readonly keyName: string;
  /** Absent for views and WITHOUT ROWID tables. */
  readonly rowid: string | undefined;
  readonly utf8: boolean;
  /** Whether pages are known to give what single rows give. */
  readonly pageable: boolean;
}

interface TableInfo {
  schema: string;
  name: string;
  type: string;
  wr: bigint;
}

const ROWID_NAMES = ["rowid", "_rowid_", "oid"];

/** SQLite ignores the case of ASCII letters only. */
const fold = (name: string): string => name.replace(/[A-Z]/g, (letter) => letter.toLowerCase());

function find<T extends { name: string }>(what: string, name: unknown, known: readonly T[]): T {
  const found = typeof name === "string" && known.find((item) => fold(item.name) === fold(name));
  if (found) return found;
  const names = new Set(known.map((item) => item.name).filter((name) => !name.startsWith("sqlite_")));
  throw mistake(
    what,
    names.size > 0 ? `one of ${[...names].map(quote).join(", ")}` : "in the database, which has none",
    name,
  );
}

export function findSource(sql: Statements, tableName: string, columnName: string, keyName?: string): Source {
  // SQLite looks for a name in temp first, then in main and the attached databases.
  const tables = sql.prepare<TableInfo>("select schema, name, type, wr from pragma_table_list").all();
  const info = find("table", tableName, [...tables.filter(({ schema }) => schema === "temp"), ...tables]);
  const columns = sql
    .prepare<{ name: string; pk: bigint }>("select name, pk from pragma_table_xinfo(?, ?)")
    .all(info.name, info.schema);
  const qualified = (name: string): string => `${quote(info.name)}.${quote(name)}`;
  const column = qualified(find("column", columnName, columns).name);

  const hasRowid = info.type !== "view" && !info.wr;
  const aliases = hasRowid ? ROWID_NAMES.filter((alias) => !columns.some(({ name }) => fold(name) === alias)) : [];
  const keys = [...columns, ...aliases.map((name) => ({ name, pk: 0n }))];
  const key = find(aliases.length > 0 ? "key" : `${info.name} has no rowid, so key`, keyName ?? aliases[0], keys);
  // A primary key with no index of its own is the rowid under another name.
  const indexed = "select 1 from pragma_index_list(?, ?) where origin = 'pk'";
  const isRowid = aliases.includes(key.name) || (key.pk > 0n && !sql.first(indexed, info.name, info.schema));
  // In a UTF-16 database, group_concat converts its input and so changes bytes.
  const { encoding } = sql.first<{ encoding: string }>("pragma encoding");
  return {
    table: `${quote(info.schema)}.${quote(info.name)}`,
    column,
    key: qualified(key.name),
    keyName: key.name,
    rowid: aliases.length > 0 ? qualified(aliases[0]) : undefined,
    utf8: encoding === "UTF-8",
    pageable: isRowid && info.type !== "virtual" && encoding === "UTF-8",
  };
}
