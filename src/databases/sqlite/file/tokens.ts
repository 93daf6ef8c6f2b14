// SQL as tokens, without its spaces and comments. What stands in parentheses is one token, with tokens inside.
//
//   word    a letter, _ or anything past ASCII, and then also digits and $
//   name    "…", `…` or […]        string  '…'        blob  x'…'        A quote inside its own kind is doubled.
//   number  12, 1.5e3, .5 or 0x1f, perhaps with _ between digits
import { upperCase } from "../names.js";

export interface Token {
  readonly kind: "word" | "name" | "string" | "blob" | "number" | "mark" | "group";
  /** Without any quotes. */
  readonly text: string;
  /** What a grammar sees: a word in upper case, a mark, `()` for a group, and else its kind. */
  readonly shape: string;
  readonly start: number;
  end: number;
  readonly inside: Token[];
}

const TOKEN = new RegExp(
  [
    /(?<space>[\t\n\f\r \ufeff]+|--[^\n]*|\/\*.*?(?:\*\/|$))/,
    /[xX]'(?<blob>(?:[\da-fA-F]{2})*)'/,
    /(?<string>(?:'[^']*')+)/,
    /(?<name>(?:"[^"]*")+|(?:`[^`]*`)+|\[[^\]]*\])/,
    /(?<number>0[xX][\da-fA-F_]+|(?:\d[\d_]*\.?|\.\d)[\d_]*(?:[eE][-+]?\d[\d_]*)?)/,
    /(?<word>[A-Za-z_\x80-\uffff][\w$\x80-\uffff]*)/,
    /(?<mark>[-+*/%(),.;<=>!&|~])/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "ys",
);

/** `undefined` if the text has something else, or parentheses that do not pair up. */
export function tokensOf(sql: string): Token[] | undefined {
  const tokens: Token[] = [];
  const open: Token[] = [];
  for (let start = 0; start < sql.length; start = TOKEN.lastIndex) {
    TOKEN.lastIndex = start;
    const found = Object.entries(TOKEN.exec(sql)?.groups ?? {}).find(([, text]) => text !== undefined);
    if (!found) return undefined;
    const [kind, text] = found;
    if (kind === "space") continue;
    if (text === ")") {
      const group = open.pop();
      if (!group) return undefined;
      group.end = TOKEN.lastIndex;
      continue;
    }
    const token = tokenOf(text === "(" ? "group" : (kind as Token["kind"]), text, start, TOKEN.lastIndex);
    (open.at(-1)?.inside ?? tokens).push(token);
    if (token.kind === "group") open.push(token);
  }
  return open.length === 0 ? tokens : undefined;
}

function tokenOf(kind: Token["kind"], written: string, start: number, end: number): Token {
  const isQuoted = kind === "name" || kind === "string";
  const [quote] = written;
  const inner = isQuoted ? written.slice(1, -1) : written;
  const text = isQuoted && quote !== "[" ? inner.replaceAll(quote + quote, quote) : inner;
  const shape = kind === "word" ? upperCase(text) : kind === "mark" ? text : kind === "group" ? "()" : kind;
  return { kind, text, shape, start, end, inside: [] };
}

export function splitAtCommas(tokens: readonly Token[]): Token[][] {
  const parts: Token[][] = [[]];
  for (const token of tokens) {
    if (token.shape === ",") parts.push([]);
    else parts[parts.length - 1].push(token);
  }
  return parts;
}

/** The shapes of some tokens, each followed by a space, for a regular expression to match. */
export const outlineOf = (tokens: readonly Token[]): string => tokens.map(({ shape }) => `${shape} `).join("");

/** Cuts tokens into clauses that each match `clause`, a sticky pattern for an outline. `undefined` if some are left. */
export function clausesOf(tokens: readonly Token[], clause: RegExp): Token[][] | undefined {
  const outline = outlineOf(tokens);
  const clauses: Token[][] = [];
  clause.lastIndex = 0;
  for (let first = 0; first < tokens.length; first += clauses[clauses.length - 1].length) {
    const [matched] = clause.exec(outline) ?? [];
    if (!matched) return undefined;
    clauses.push(tokens.slice(first, first + matched.split(" ").length - 1));
  }
  return clauses;
}
