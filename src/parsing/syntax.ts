// The text of a format, as a tree. It is a small part of JavaScript in which quotes are optional:
//
//   term = word | "quoted" | word ( term, … ) | { word : term, … }
import { describe } from "../core/errors.js";

export interface Term {
  /** Where it starts in the text. */
  readonly at: number;
  readonly word: string;
  /** Present for a call. */
  readonly args?: readonly Term[];
  /** Present for an object. */
  readonly entries?: readonly (readonly [string, Term])[];
}

const DEEPEST = 32;
const LONGEST = 100_000;
/** Typographic quotes come with text that went through a word processor. */
const TOKEN = /\s*(?:"((?:[^"\\]|\\.)*)"|["'`“”‘’]([^"'`“”‘’]*)["'`“”‘’]|([\p{L}\p{N}_$<>=|.…+-]+)|(\S?))/uy;

export function badFormatText(text: string, at: number, fault: string): TypeError {
  return new TypeError(`The format ${describe(text)} goes wrong at character ${at}: ${fault}`);
}

export function parseTerm(text: string): Term {
  let end = 0;
  let at = 0;
  /** The next token is a word or a sign. At the end of the text it is the sign "". */
  let word: string | undefined;
  let sign: string | undefined;

  function advance(): void {
    TOKEN.lastIndex = end;
    const match = TOKEN.exec(text) as RegExpExecArray;
    end = TOKEN.lastIndex;
    at = end - match[0].trimStart().length;
    word = match[1] === undefined ? (match[2] ?? match[3]) : unescaped(match[1]);
    sign = match[4];
  }

  function unescaped(quoted: string): string {
    try {
      return quoted.includes("\\") ? JSON.parse(`"${quoted}"`) : quoted;
    } catch {
      throw badFormatText(text, at, "the text in quotes has an escape that JSON does not.");
    }
  }
  function unexpected(wanted: string): TypeError {
    return badFormatText(
      text,
      at,
      `expected ${wanted}, but found ${sign === "" ? "its end" : describe(word ?? sign)}.`,
    );
  }

  function take(wanted: string): boolean {
    if (sign !== wanted) return false;
    advance();
    return true;
  }

  function takeWord(wanted: string): string {
    const taken = word;
    if (taken === undefined) throw unexpected(wanted);
    advance();
    return taken;
  }

  function listUpTo<Item>(close: string, item: () => Item): Item[] {
    const items: Item[] = [];
    while (!take(close)) {
      items.push(item());
      if (!take(",") && sign !== close) throw unexpected(`"," or "${close}"`);
    }
    return items;
  }

  function entry(depth: number): [string, Term] {
    const name = takeWord("a name");
    if (!take(":")) throw unexpected('":"');
    return [name, term(depth)];
  }

  function term(depth: number): Term {
    const start = at;
    if (depth > DEEPEST) throw badFormatText(text, at, `it nests more than ${DEEPEST} deep.`);
    if (take("{")) return { at: start, word: "{…}", entries: listUpTo("}", () => entry(depth + 1)) };
    const name = takeWord(depth === 0 ? "a format" : "a format or a value");
    return { at: start, word: name, args: take("(") ? listUpTo(")", () => term(depth + 1)) : undefined };
  }

  if (text.length > LONGEST) throw badFormatText(text, LONGEST, `it is longer than ${LONGEST} characters.`);
  advance();
  const whole = term(0);
  if (sign !== "") throw unexpected("its end");
  return whole;
}
