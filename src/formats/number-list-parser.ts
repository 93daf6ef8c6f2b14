// The structure of a list as text:
//
//   text    list | lines of fields
//   list    [fields] | {fields} | (fields) | {"0": field, "1": field, …}
//   field   number | null | list, where it is in a list
//
// The kernel reads runs of plain numbers. Everything else, and every fault, is decided here.
import type { Element } from "../core/elements.js";
import { type BlobError, describe } from "../core/errors.js";
import { checkLimit, MAX_LIST } from "../core/limits.js";
import type { Backend } from "../core/types.js";
import { DecimalReader, NO_SEPARATOR } from "../engine/decimal-reader.js";
import type { Layout } from "./definition.js";
import { exactValue, isNumberText, outOfRange } from "./number-list-exact.js";
import { badList, lineLabel, notNumber, twoSeparators } from "./number-list-faults.js";

export const MAX_NESTING = 32;

const TAB = 0x09;
const SPACE = 0x20;
const COMMA = 0x2c;
const SEMICOLON = 0x3b;
const BYTE_ORDER_MARK = 0xfeff;
const CLOSERS: Record<string, string> = { "[": "]", "{": "}", "(": ")" };
const FIELD = /[^ \t\r\n,;()[\]{}]*/y;
const KEY = /"(\d+)"[ \t\r\n]*:[ \t\r\n]*/y;

const isBreak = (code: number): boolean => code === 0x0a || code === 0x0d;
const isBlank = (code: number): boolean => code === SPACE || code === TAB || isBreak(code);
const isOpener = (code: number): boolean => code === 0x5b || code === 0x7b || code === 0x28;
const isCloser = (code: number): boolean => code === 0x5d || code === 0x7d || code === 0x29;
const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

export function parseList(text: string, element: Element, backend: Backend): Layout {
  return new ListParser(text, element, backend).parse();
}

class ListParser {
  readonly #text: string;
  readonly #element: Element;
  readonly #values: DecimalReader;
  #at = 0;
  #separator = NO_SEPARATOR;
  /** How many brackets are around each number, once a number or an empty list has shown that. */
  #numberDepth: number | undefined;
  /** The length of the lists at each depth, or the lines and the numbers in each. */
  readonly #shape: number[] = [];
  #missing: number[] | undefined;

  constructor(text: string, element: Element, backend: Backend) {
    this.#text = text;
    this.#element = element;
    this.#values = new DecimalReader(text, element, backend);
  }

  parse(): Layout {
    if (this.#codeAt(0) === BYTE_ORDER_MARK) this.#at = 1;
    const first = this.#afterBlanks(this.#at);
    if (isOpener(this.#codeAt(first))) this.#wholeList(first);
    else this.#lines();
    const values = this.#values;
    const layout = { element: this.#element, bytes: values.finish(), count: values.count, borrowed: true };
    const shaped = this.#shape.length > 1 ? { ...layout, shape: this.#shape } : layout;
    return this.#missing ? { ...shaped, missing: this.#missing } : shaped;
  }

  #wholeList(start: number): void {
    this.#at = start;
    this.#list(0);
    const rest = this.#afterBlanks(this.#at);
    if (rest === this.#text.length) return;
    const cause = isOpener(this.#codeAt(rest)) ? "Another list starts there, but a cell holds one." : undefined;
    throw this.#fault(rest, `The list has ended, but ${describe(this.#text.slice(rest))} follows`, cause);
  }

  #lines(): void {
    let lines = 0;
    let width = 0;
    for (; this.#at < this.#text.length; this.#at++) {
      const start = this.#at;
      const count = this.#fields(0, false);
      if (isCloser(this.#codeAt(this.#at))) throw this.#fault(this.#at, "A bracket closes that was never opened");
      if (count === 0) continue;
      if (lines++ === 0) width = count;
      if (count !== width)
        throw this.#fault(start, `Found ${counted(count, "number")}, but the first line has ${width}`);
    }
    if (lines > 1 && width > 1) this.#shape.push(lines, width);
  }

  /** Reads a list that has `depth` others around it. */
  #list(depth: number): void {
    const text = this.#text;
    const start = this.#at++;
    if (depth === MAX_NESTING) throw this.#fault(start, `Lists are nested more than ${MAX_NESTING} deep`);
    if (depth === this.#numberDepth) throw this.#fault(start, "Expected a number, but found a bracket");
    const count = this.#fields(depth + 1, text[start] === "{" && text[this.#afterBlanks(start + 1)] === '"');
    const closer = CLOSERS[text[start]];
    if (this.#at === text.length) {
      throw this.#fault(text.trimEnd().length, `The text ends without its "${closer}"`, "It may be truncated.");
    }
    if (text[this.#at] !== closer) throw this.#fault(this.#at, `Expected "${closer}", but found "${text[this.#at]}"`);
    this.#at++;
    this.#numberDepth ??= depth + 1;
    this.#shape[depth] ??= count;
    if (count !== this.#shape[depth]) {
      throw this.#fault(start, `The first list has ${counted(this.#shape[depth], "item")}, but one has ${count}`);
    }
  }

  /** Reads up to a closing bracket or the end of a line, and returns how many fields there were. */
  #fields(depth: number, keyed: boolean): number {
    for (let count = 0; ; ) {
      const start = this.#at;
      const mark = this.#gap(depth > 0);
      const code = this.#codeAt(this.#at);
      const ends = code < 0 || isBreak(code) || isCloser(code);
      if (mark >= 0 && (ends || count === 0)) throw this.#fault(mark, "A field is empty");
      if (ends) return count;
      if (count > 0 && mark < 0) {
        if (this.#at === start)
          throw this.#fault(start, `Expected a separator, but found ${describe(this.#text[start])}`);
        this.#useSeparator(SPACE, start);
      }
      if (keyed) this.#key(count);
      if (isOpener(this.#codeAt(this.#at))) {
        if (depth === 0) throw this.#fault(this.#at, "Expected a number, but found a bracket");
        this.#list(depth);
        count++;
      } else count += this.#numbers(depth, keyed ? NO_SEPARATOR : this.#separator);
    }
  }

  /** Passes what lies between two fields. Returns the place of its comma, semicolon or tab, or else -1. */
  #gap(inBrackets: boolean): number {
    const start = this.#at;
    let end = start;
    // In brackets, as in indented JSON, a tab is padding beside a comma or a semicolon, and after a line break.
    let tabsPad = false;
    for (; ; end++) {
      const code = this.#codeAt(end);
      if (code === COMMA || code === SEMICOLON) tabsPad = inBrackets;
      else if (isBreak(code) ? !inBrackets : !isBlank(code)) break;
    }
    let mark = -1;
    for (let at = start; at < end; at++) {
      const code = this.#codeAt(at);
      if (isBreak(code)) tabsPad = true;
      else if (code === TAB ? !tabsPad : code !== SPACE) {
        this.#useSeparator(code, at);
        if (mark >= 0) throw this.#fault(at, "A field is empty");
        mark = at;
      }
    }
    this.#at = end;
    return mark;
  }

  #useSeparator(code: number, at: number): void {
    if (this.#separator === NO_SEPARATOR) this.#separator = code;
    if (this.#separator !== code) throw twoSeparators(this.#text, at, this.#separator, code);
  }

  #key(index: number): void {
    KEY.lastIndex = this.#at;
    if (KEY.exec(this.#text)?.[1] !== `${index}`) {
      throw this.#fault(this.#at, `Expected the key "${index}", but found ${describe(this.#field())}`);
    }
    this.#at = KEY.lastIndex;
  }

  /** Reads one number or more, and returns how many. */
  #numbers(depth: number, separator: number): number {
    const values = this.#values;
    const start = this.#at;
    const before = values.count;
    this.#numberDepth ??= depth;
    if (depth !== this.#numberDepth) throw this.#fault(start, `Expected a list, but found ${describe(this.#field())}`);
    this.#at = values.readRun(start, separator);
    if (this.#at === start) this.#carefulNumber();
    return values.count - before;
  }

  #carefulNumber(): void {
    const start = this.#at;
    const field = this.#field();
    const index = this.#values.count;
    const isNull = field === "null" || field === "NULL";
    if (!isNull && !isNumberText(field)) throw notNumber(this.#text, start, field);
    const value = exactValue(isNull ? "0" : field, this.#element);
    if (typeof value === "string") throw outOfRange(field, value, index, lineLabel(this.#text, start), start);
    if (isNull) {
      this.#missing ??= [];
      checkLimit("The number of NULL elements", this.#missing.push(index), MAX_LIST);
    }
    this.#values.push(value);
    this.#at += field.length;
  }

  /** The text from here to the next separator or bracket. */
  #field(): string {
    FIELD.lastIndex = this.#at;
    return (FIELD.exec(this.#text) as RegExpExecArray)[0];
  }

  /** It is -1 at the end. */
  #codeAt(at: number): number {
    return at < this.#text.length ? this.#text.charCodeAt(at) : -1;
  }

  #afterBlanks(start: number): number {
    let at = start;
    while (isBlank(this.#codeAt(at))) at++;
    return at;
  }

  #fault(offset: number, fault: string, cause?: string): BlobError {
    return badList(this.#text, offset, fault, cause);
  }
}
