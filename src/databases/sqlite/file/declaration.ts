// What a table's CREATE TABLE says of how its rows are stored. Anything outside this grammar is not understood.
//
//   CREATE TABLE name ( column, … [, table constraints] ) [STRICT | WITHOUT ROWID | libSQL's RANDOM ROWID, …]
//   column  name [words of a type [()]] [column constraints]
//
// A record holds the columns in this order, less the generated ones that are not STORED.
import { sameName, upperCase } from "../names.js";
import { defaultOf, type Literal } from "./defaults.js";
import { clausesOf, outlineOf, splitAtCommas, type Token, tokensOf } from "./tokens.js";
import { type Affinity, affinityOf } from "./values.js";

export interface DeclaredColumn {
  readonly name: string;
  readonly affinity: Affinity;
  readonly isStored: boolean;
  /** An INTEGER PRIMARY KEY is the rowid, and the record has NULL in its place. */
  readonly isRowid: boolean;
  /** What a row that is older than the column has, or `undefined` where only SQLite can tell. */
  readonly fallback: Literal | undefined;
}

export interface Declaration {
  readonly columns: readonly DeclaredColumn[];
  readonly hasRowid: boolean;
}

/** Tokens take a hundred times the memory of their text, so a longer declaration is left to SQLite. */
const LONGEST_DECLARATION = 1_000_000;

/** In these rules, ANY stands for one token, `()` for a group, and each space for the end of a token. */
function clause(...rules: string[]): RegExp {
  const pattern = rules.join("|").replaceAll("()", "\\(\\)").replaceAll("ANY", "[^ ]+");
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
const TABLE = /^CREATE TABLE (IF NOT EXISTS )?([^ ]+ \. )?[^ ]+ \(\) ((, )?(STRICT|(WITHOUT|RANDOM) ROWID) )*$/;
const STARTS_TABLE_CONSTRAINT = /^(CONSTRAINT|PRIMARY|UNIQUE|CHECK|FOREIGN) /;
const ENDS_TYPE = /^(CONSTRAINT|COLLATE|PRIMARY|NOT|NULL|UNIQUE|CHECK|DEFAULT|AS|REFERENCES|DEFERRABLE) /;
const KEY_OF_ONE_COLUMN = /^[^ ]+ (COLLATE [^ ]+ )*(ASC |DESC )?(AUTOINCREMENT )?$/;

const isName = (token: Token | undefined): token is Token => ["word", "name", "string"].includes(token?.kind ?? "");
const isPrimaryKey = ([{ shape }]: readonly Token[]): boolean => shape === "PRIMARY";

export function readDeclaration(sql: string): Declaration | undefined {
  if (sql.length > LONGEST_DECLARATION) return undefined;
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
  // Names that are not valid text may differ only in the bytes that were replaced.
  const names = columns.map(({ name }) => upperCase(name)).filter((name) => !name.includes("\ufffd"));
  const hasTwins = new Set(names).size < names.length;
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
  while (isName(rest[words]) && !ENDS_TYPE.test(outlineOf([rest[words]]))) words++;
  const typeEnd = words > 0 && rest[words]?.kind === "group" ? words + 1 : words;
  const type = typeOf(rest.slice(0, typeEnd), sql);
  const constraints = clausesOf(rest.slice(typeEnd), COLUMN_CONSTRAINT);
  if (!isName(name) || !constraints || type === undefined) return undefined;

  const generated = constraints.find(([{ shape }]) => shape === "AS" || shape === "GENERATED");
  // SQLite too takes GENERATED ALWAYS for words of the type. It then cuts them off, also where no AS follows.
  if (!generated && type.endsWith("ALWAYS")) return undefined;
  const ownKey = constraints.find(isPrimaryKey);
  // For compatibility with an old bug of SQLite's, DESC keeps a column's own PRIMARY KEY from being the rowid.
  const isKey = ownKey ? ownKey[2]?.shape !== "DESC" : keyName !== undefined && sameName(keyName, name.text);
  const affinity = isStrict && type === "ANY" ? "blob" : affinityOf(type);
  const lastDefault = constraints.filter(([{ shape }]) => shape === "DEFAULT").at(-1);
  return {
    name: name.text,
    affinity,
    isStored: !generated || generated.at(-1)?.shape === "STORED",
    isRowid: isKey && type === "INTEGER",
    fallback: lastDefault ? defaultOf(lastDefault.slice(1), affinity) : null,
  };
}

/** In upper case, and with any comments between its tokens, since those count for the affinity. */
function typeOf(tokens: readonly Token[], sql: string): string | undefined {
  if (tokens.length === 0) return "BLOB";
  const first = upperCase(tokens[0].text);
  if (tokens.length === 1) return first;
  const whole = upperCase(sql.slice(tokens[0].start, tokens[tokens.length - 1].end));
  // Whether SQLite reads on after a quoted word depends on its version and on the kind of quote.
  return tokens[0].kind === "word" || affinityOf(first) === affinityOf(whole) ? whole : undefined;
}
