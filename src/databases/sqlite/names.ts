// Looks up the names that a call gives, as SQLite would.
import { mistake } from "../../core/errors.js";
import { type Charset, readLoosely, readStrictly } from "../../core/unicode.js";
import { quote } from "./driver.js";
import type { Request } from "./request.js";

export interface Named {
  readonly name: string;
  /** A call gives names as strings, so it cannot spell one that is not valid text. */
  readonly isUsable: boolean;
}

export interface NamedColumn extends Named {
  readonly isRowid: boolean;
}

/** The column for each field, and the one that orders the rows. */
export interface Selection<Column extends NamedColumn = NamedColumn> {
  readonly columns: readonly Column[];
  readonly key: Column;
}

/** A name, or other text of the schema, from its bytes. */
export function readName(bytes: Uint8Array, encoding: Charset): Named {
  const text = readStrictly(bytes, encoding);
  return { name: text ?? readLoosely(bytes, encoding), isUsable: text !== undefined };
}

/** SQLite ignores the case of ASCII letters only. */
export const upperCase = (name: string): string => name.replace(/[a-z]+/g, (letters) => letters.toUpperCase());
export const sameName = (a: string, b: string): boolean => a.length === b.length && upperCase(a) === upperCase(b);

/** The names for the rowid that no column hides. */
export function rowidNames({ hasRowid }: { readonly hasRowid: boolean }, columns: readonly Named[]): string[] {
  return ["rowid", "_rowid_", "oid"].filter((alias) => hasRowid && !columns.some(({ name }) => sameName(name, alias)));
}

export function findName<T extends Named>(
  what: string,
  name: unknown,
  known: readonly T[],
  listed: readonly Named[] = known,
): T {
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

/** `rowids` has a column for each of `rowidNames`. */
export function selectColumns<Column extends NamedColumn>(
  { options, fields, single }: Request,
  table: Named,
  declared: readonly Column[],
  rowids: readonly Column[],
): Selection<Column> {
  const known = [...declared, ...rowids];
  const keyArgument = rowids.length > 0 ? "key" : `${table.name} has no rowid, so key`;
  return {
    columns: fields.map(({ name }) => findName(single ? "column" : "A field's name", name, known, declared)),
    key: findName(keyArgument, options.key ?? rowids[0]?.name, known),
  };
}
