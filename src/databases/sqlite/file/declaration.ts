// What a table's CREATE TABLE says of how its rows are stored. Anything outside this grammar is not understood.
//
//   CREATE TABLE name ( column, … [, table constraints] ) [STRICT | WITHOUT ROWID, …]
//   column  name [words of a type [()]] [column constraints]
//
// A record holds the columns in this order, less the generated ones that are not STORED.
import { sameName, upperCase } from "../names.js";
import { clausesOf, outlineOf, splitAtCommas, type Token, tokensOf } from "./tokens.js";

export type Affinity = "integer" | "text" | "blob" | "real" | "numeric";

export interface DeclaredColumn {
  readonly name: string;
  readonly affinity: Affinity;
  readonly isStored: boolean;
  /** An INTEGER PRIMARY KEY is the rowid, and the record has NULL in its place. */
  readonly isRowid: boolean;
  /** The tokens after DEFAULT. */
  readonly fallback: readonly Token[] | undefined;
}

export interface Declaration {
  readonly columns: readonly DeclaredColumn[];
  readonly hasRowid: boolean;
}

/** In these rules, ANY stands for one token, `()` for a group, and each space for the end of a token. */
function clause(...rules: string[]): RegExp {
  const pattern = rules.join("|").replaceAll("()", "\\(\\)").replaceAll("ANY", "\\S+");
  return new RegExp(pattern, "y");
}

const CONFLICT = "(ON CONFLICT ANY )?";
const REFERENCES = "REFERENCES ANY (() )?(MATCH ANY |ON ANY (SET ANY |NO ACTION |ANY ))*";
const DEFERRABLE = "(NOT )?DEFERRABLE (INITIALLY ANY )?";
const COLUMN_CONSTRAINT = /* @__PURE__ */ clause(
  "(CONSTRAINT|COLLATE) ANY ",
  `PRIMARY KEY (ASC |DESC )?${CONFLICT}(AUTOINCREMENT )?`,
  `(NOT NULL|NULL|UNIQUE) ${CONFLICT}`,
  "CHECK () ",
  "DEFAULT ([-+] )?ANY ",
  "(GENERATED ALWAYS )?AS () (STORED |VIRTUAL )?",
  REFERENCES,
  DEFERRABLE,
);
const TABLE_CONSTRAINT = /* @__PURE__ */ clause(
  "CONSTRAINT ANY ",
  `(PRIMARY KEY|UNIQUE|CHECK) () ${CONFLICT}`,
  `FOREIGN KEY () ${REFERENCES}(${DEFERRABLE})?`,
);
const TABLE =
  /^CREATE TABLE (IF NOT EXISTS )?(\S+ \. )?\S+ \(\) ((STRICT|WITHOUT ROWID) (, (STRICT|WITHOUT ROWID) )*)?$/;
const STARTS_TABLE_CONSTRAINT = /^(CONSTRAINT|PRIMARY|UNIQUE|CHECK|FOREIGN) /;
const ENDS_TYPE =
  /^(CONSTRAINT|COLLATE|PRIMARY|NOT|NULL|UNIQUE|CHECK|DEFAULT|AS|REFERENCES|DEFERRABLE|GENERATED ALWAYS) /;
const KEY_OF_ONE_COLUMN = /^\S+ (COLLATE \S+ )*(ASC |DESC )?(AUTOINCREMENT )?$/;

const isName = (token: Token | undefined): token is Token => ["word", "name", "string"].includes(token?.kind ?? "");
const isPrimaryKey = ([{ shape }]: readonly Token[]): boolean => shape === "PRIMARY";

export function readDeclaration(sql: string): Declaration | undefined {
  const tokens = tokensOf(sql) ?? [];
  if (!TABLE.test(outlineOf(tokens))) return undefined;
  const body = tokens.findIndex(({ kind }) => kind === "group");
  const options = outlineOf(tokens.slice(body + 1));
  const parts = splitAtCommas(tokens[body].inside);
  const firstConstraint = parts.findIndex((part) => STARTS_TABLE_CONSTRAINT.test(outlineOf(part)));
  const constraints = clausesOf(firstConstraint < 0 ? [] : parts.splice(firstConstraint).flat(), TABLE_CONSTRAINT);
  if (!constraints || parts.length === 0) return undefined;

  const [key, ...furtherKeys] = splitAtCommas(constraints.find(isPrimaryKey)?.[2].inside ?? []);
  const keyName = key.length > 0 && furtherKeys.length === 0 ? key[0] : undefined;
  if (keyName && !(isName(keyName) && KEY_OF_ONE_COLUMN.test(outlineOf(key)))) return undefined;
  const columns = parts.map((part) => readColumn(part, sql, keyName?.text, options.includes("STRICT")));
  if (!columns.every((column) => column !== undefined)) return undefined;
  const hasTwins = new Set(columns.map(({ name }) => upperCase(name))).size < columns.length;
  return hasTwins ? undefined : { columns, hasRowid: !options.includes("WITHOUT") };
}

/** `keyName` is the one column in the table's own PRIMARY KEY. */
function readColumn(
  [name, ...rest]: readonly Token[],
  sql: string,
  keyName: string | undefined,
  isStrict: boolean,
): DeclaredColumn | undefined {
  let words = 0;
  while (isName(rest[words]) && !ENDS_TYPE.test(outlineOf(rest.slice(words, words + 2)))) words++;
  const hasSize = words > 0 && rest[words]?.kind === "group";
  const constraints = clausesOf(rest.slice(hasSize ? words + 1 : words), COLUMN_CONSTRAINT);
  const isQuoted = words > 0 && rest[0].kind !== "word";
  // SQLite's reading of a quoted type with more words after it depends on the kind of quote.
  if (!isName(name) || !constraints || (isQuoted && words > 1)) return undefined;
  const type = upperCase(words > 1 ? sql.slice(rest[0].start, rest[words - 1].end) : words > 0 ? rest[0].text : "");

  const ownKey = constraints.find(isPrimaryKey);
  // For compatibility with an old bug of SQLite's, DESC keeps a column's own PRIMARY KEY from being the rowid.
  const isKey = ownKey ? ownKey[2]?.shape !== "DESC" : keyName !== undefined && sameName(keyName, name.text);
  const generated = constraints.find(([{ shape }]) => shape === "AS" || shape === "GENERATED");
  return {
    name: name.text,
    affinity: isStrict && type === "ANY" ? "blob" : affinityOf(type),
    isStored: !generated || generated.at(-1)?.shape === "STORED",
    isRowid: isKey && type === "INTEGER" && !hasSize,
    fallback: constraints
      .filter(([{ shape }]) => shape === "DEFAULT")
      .at(-1)
      ?.slice(1),
  };
}

function affinityOf(type: string): Affinity {
  if (type.includes("INT")) return "integer";
  if (/CHAR|CLOB|TEXT/.test(type)) return "text";
  if (type === "" || type.includes("BLOB")) return "blob";
  return /REAL|FLOA|DOUB/.test(type) ? "real" : "numeric";
}
