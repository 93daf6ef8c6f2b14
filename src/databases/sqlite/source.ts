// Checks names against the schema first. SQLite may read an unknown quoted name as a string, with no error.
import { mistake } from "../../core/errors.js";
import { quote, type Statements } from "./driver.js";

/** What to read, as SQL. */
export interface Source {
  readonly schema: string;
  readonly table: string;
  readonly columns: readonly SourceColumn[];
  readonly key: SourceColumn;
  /** What orders the rows that share a key. Absent for a view, whose rows nothing tells apart. */
  readonly tieBreakers: readonly SourceColumn[] | undefined;
  readonly encoding: string;
  /** Whether pages are known to give what single rows give. */
  readonly pageable: boolean;
}

export interface SourceColumn {
  readonly name: string;
  readonly sql: string;
  readonly isRowid: boolean;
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

function find<T extends { name: string }>(
  what: string,
  name: unknown,
  known: readonly T[],
  listed: readonly { name: string }[] = known,
): T {
  const found = typeof name === "string" && known.find((item) => fold(item.name) === fold(name));
  if (found) return found;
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
  // SQLite looks for a name in temp first, then in main and the attached databases.
  const tables = sql
    .prepare<TableInfo>("select schema as schema, name as name, type as type, wr as wr from pragma_table_list")
    .all();
  const info = find("table", tableName, [...tables.filter(({ schema }) => schema === "temp"), ...tables]);
  const declared = sql
    .prepare<{ name: string; pk: bigint }>("select name as name, pk as pk from pragma_table_xinfo(?, ?)")
    .all(info.name, info.schema);

  const hasRowid = info.type !== "view" && !info.wr;
  // A primary key with no index of its own is the rowid under another name.
  const indexed = "select 1 from pragma_index_list(?, ?) where origin = 'pk'";
  const primaryIsRowid = hasRowid && info.type !== "virtual" && !sql.first(indexed, info.name, info.schema);
  const column = (name: string, isRowid: boolean): SourceColumn => ({
    name,
    isRowid,
    sql: `${quote(info.name)}.${quote(name)}`,
  });
  const aliases = ROWID_NAMES.filter((alias) => hasRowid && !declared.some(({ name }) => fold(name) === alias));
  const known = [
    ...declared.map(({ name, pk }) => column(name, primaryIsRowid && pk > 0n)),
    ...aliases.map((name) => column(name, true)),
  ];
  const columns = columnNames.map((name) => find(what, name, known, declared));
  const key = find(aliases.length > 0 ? "key" : `${info.name} has no rowid, so key`, keyName ?? aliases[0], known);
  const rowid = known.find(({ isRowid }) => isRowid);
  const primary = declared.filter(({ pk }) => pk > 0n).sort((a, b) => Number(a.pk - b.pk));
  const { encoding } = sql.first<{ encoding: string }>("select encoding as encoding from pragma_encoding");
  return {
    schema: quote(info.schema),
    table: `${quote(info.schema)}.${quote(info.name)}`,
    columns,
    key,
    tieBreakers: key.isRowid
      ? []
      : rowid
        ? [rowid]
        : info.wr
          ? primary.map(({ name }) => column(name, false))
          : undefined,
    encoding,
    // In a UTF-16 database, group_concat converts its input and so changes bytes.
    pageable: key.isRowid && info.type !== "virtual" && encoding === "UTF-8",
  };
}
