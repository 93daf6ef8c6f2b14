// The structure of a list as text:
//
//   text    list | lines of fields
//   list    [fields] | {fields} | (fields) | {"0": field, "1": field, …}
//   field   number | null | list, where it is in a list | "number", NA or nothing, where it is not
//
// A blank line is an empty field between the numbers of one column, and is passed over elsewhere.
// The kernel reads runs of plain numbers. Everything else, and every fault, is decided here.
import type { Element } from "../../core/elements.js";
import { type BlobError, describe } from "../../core/errors.js";
import { checkLimit, MAX_LIST } from "../../core/limits.js";
import { DecimalReader, NO_SEPARATOR } from "../../engine/decimal-reader.js";
import type { Layout, ReadContext } from "../definition.js";
import { exactValue, isNumberText, outOfRange } from "./exact.js";
import {
  badList,
  countBreaks,
  counted,
  lineLabel,
  missingValue,
  notNumber,
  type Piece,
  twoSeparators,
} from "./faults.js";
import { Lines } from "./lines.js";

export const MAX_NESTING = 32;

const TAB = 0x09;
const LINE_FEED = 0x0a;
const RETURN = 0x0d;
const SPACE = 0x20;
const COMMA = 0x2c;
const SEMICOLON = 0x3b;
const BYTE_ORDER_MARK = 0xfeff;
const CLOSERS: Record<string, string> = { "[": "]", "{": "}", "(": ")" };
const FIELD = /[^ \t\r\n,;()[\]{}]*/y;
const KEY = /"(\d+)"[ \t\r\n]*:[ \t\r\n]*/y;

const isBreak = (code: number): boolean => code === LINE_FEED || code === RETURN;
const isBlank = (code: number): boolean => code === SPACE || code === TAB || isBreak(code);
const isOpener = (code: number): boolean => code === 0x5b || code === 0x7b || code === 0x28;
const isCloser = (code: number): boolean => code === 0x5d || code === 0x7d || code === 0x29;

/** In a gap with `marks` separators, an empty field lies between each two, and where a separator opens or ends the line or list. */
function countEmptyFields(marks: number, isFirst: boolean, isLast: boolean): number {
  if (marks === 0) return 0;
  const between = marks - 1;
  const leading = isFirst ? 1 : 0;
  const trailing = isLast ? 1 : 0;
  return leading + between + trailing;
}

/** A list whose bracket is open, or else a line. */
interface Level {
  /** Its place in the whole text. */
  readonly start: number;
  readonly closer?: string;
  readonly keyed?: boolean;
  /** Its fields so far. */
  count: number;
  /** Whether a separator ends the line. */
  isOpen?: boolean;
}

/** Reads one text, whole or in pieces. A piece that is not the last must end where a number or a list does. */
export class ListParser {
  readonly #element: Element;
  readonly #context: ReadContext;
  readonly #lines = new Lines();
  /** The line, and the lists that are open in it. */
  readonly #levels: Level[] = [{ start: 0, count: 0 }];
  #isBracketed = false;
  #separator = NO_SEPARATOR;
  /** How many brackets are around each number, once a number or an empty list has shown that. */
  #numberDepth: number | undefined;
  /** The length of the lists at each depth. */
  readonly #lengths: number[] = [];
  /** The place in the whole text of the line after the last that had fields. */
  #blankLine = 0;
  /** The values in the pieces before this one. */
  #first = 0;

  #piece: Piece = { text: "", characters: 0, breaks: 0 };
  #text = "";
  #at = 0;
  #values!: DecimalReader;
  #missing: number[] | undefined;

  constructor(element: Element, context: ReadContext) {
    this.#element = element;
    this.#context = context;
  }

  /** The values of the next piece. Until the last piece, the shape has 0 for a length that is not yet known. */
  parse(text: string, isLast = true): Layout {
    const { characters, breaks } = this.#piece;
    const before = this.#text;
    this.#piece = { text, characters: characters + before.length, breaks: breaks + countBreaks(before, before.length) };
    const values = new DecimalReader(text, this.#element, this.#context.backend ?? "auto");
    this.#text = text;
    this.#at = 0;
    this.#values = values;
    this.#missing = undefined;
    if (!before) this.#begin();
    while ((isLast || this.#at < text.length) && this.#step());

    const first = this.#first;
    this.#first += values.count;
    const layout = { element: this.#element, bytes: values.finish(), count: values.count, first, borrowed: true };
    const shape = this.#shape();
    const shaped = shape ? { ...layout, shape } : layout;
    return this.#missing ? { ...shaped, missing: this.#missing } : shaped;
  }

  #shape(): number[] | undefined {
    const lengths = this.#lengths;
    const { count, width } = this.#lines;
    const isTable = (count > 1 && width > 1) || (count > 0 && this.#context.shape?.length === 2);
    if (!this.#isBracketed) return isTable ? [count, width] : undefined;
    const depth = this.#numberDepth ?? 0;
    return depth > 1 ? Array.from({ length: depth }, (_, level) => lengths[level] ?? 0) : undefined;
  }

  #begin(): void {
    if (this.#codeAt(0) === BYTE_ORDER_MARK) this.#at = 1;
    const first = this.#afterBlanks(this.#at);
    this.#isBracketed = isOpener(this.#codeAt(first));
    if (!this.#isBracketed) return;
    this.#at = first;
    this.#openList();
  }

  /** Reads a gap and what follows it: fields, a bracket or the end of a line. Returns whether the text goes on. */
  #step(): boolean {
    const depth = this.#levels.length - 1;
    if (depth === 0 && this.#isBracketed) return this.#afterList();
    const level = this.#levels[depth];
    const start = this.#at;
    const isFirst = level.count === 0;
    const { marks, mark } = this.#gap(depth > 0, isFirst);
    const code = this.#codeAt(this.#at);
    const ends = code < 0 || isBreak(code) || isCloser(code);
    const empties = countEmptyFields(marks, isFirst, ends);
    if (empties > 0) this.#emptyFields(level, empties, mark, ends);
    if (ends) return depth === 0 ? this.#endLine(level) : this.#closeList(level);
    if (isFirst && depth === 0) this.#blankLines();
    if (!isFirst && marks === 0) {
      if (this.#at === start)
        throw this.#fault(start, `Expected a separator, but found ${describe(this.#text[start])}`);
      this.#useSeparator(SPACE, start);
    }
    if (level.keyed) this.#key(level.count);
    if (isOpener(this.#codeAt(this.#at))) {
      if (depth === 0) throw this.#fault(this.#at, "Expected a number, but found a bracket");
      level.count++;
      this.#openList();
    } else level.count += this.#numbers(depth, level.keyed ? NO_SEPARATOR : this.#separator);
    return true;
  }

  #emptyFields(level: Level, count: number, at: number, endLine: boolean): void {
    if (level.closer) throw this.#fault(at, "A field is empty");
    if (this.#context.nulls) for (const end = level.count + count; level.count < end; level.count++) this.#addNull();
    else if (endLine && (count === 1 || level.count === 0)) level.isOpen = true;
    else throw missingValue(this.#piece, at, "A field is empty");
  }

  #blankLines(): void {
    const count = this.#lines.takeBlanks();
    if (count > 0 && !this.#context.nulls) {
      const at = this.#blankLine - this.#piece.characters;
      throw missingValue(this.#piece, at, "The line is blank, so the column has an empty field");
    }
    for (let done = 0; done < count; done++) this.#addNull();
  }

  #endLine({ start, count, isOpen = false }: Level): boolean {
    const { characters } = this.#piece;
    if (isCloser(this.#codeAt(this.#at))) throw this.#fault(this.#at, "A bracket closes that was never opened");
    const misfit = this.#lines.add(count, isOpen);
    if (misfit?.isEmptyField) throw missingValue(this.#piece, this.#at - Number(isOpen), misfit.fault);
    if (misfit) throw this.#fault(start - characters, misfit.fault);
    this.#at = this.#afterLineEnd(this.#at);
    this.#levels[0] = { start: characters + this.#at, count: 0 };
    if (count > 0) this.#blankLine = characters + this.#at;
    return this.#at < this.#text.length;
  }

  #openList(): void {
    const text = this.#text;
    const start = this.#at++;
    const depth = this.#levels.length - 1;
    if (depth === MAX_NESTING) throw this.#fault(start, `Lists are nested more than ${MAX_NESTING} deep`);
    if (depth === this.#numberDepth) throw this.#fault(start, "Expected a number, but found a bracket");
    const keyed = text[start] === "{" && text[this.#afterBlanks(start + 1)] === '"';
    this.#levels.push({ start: this.#piece.characters + start, closer: CLOSERS[text[start]], keyed, count: 0 });
  }

  #closeList({ start, closer, count }: Level): true {
    const text = this.#text;
    if (this.#at === text.length) {
      throw this.#fault(text.trimEnd().length, `The text ends without its "${closer}"`, "It may be truncated.");
    }
    if (text[this.#at] !== closer) throw this.#fault(this.#at, `Expected "${closer}", but found "${text[this.#at]}"`);
    this.#at++;
    this.#levels.pop();
    const depth = this.#levels.length - 1;
    this.#numberDepth ??= depth + 1;
    this.#lengths[depth] ??= count;
    if (count === this.#lengths[depth]) return true;
    const fault = `The first list has ${counted(this.#lengths[depth], "item")}, but one has ${count}`;
    throw this.#fault(start - this.#piece.characters, fault);
  }

  #afterList(): false {
    const rest = this.#afterBlanks(this.#at);
    if (rest === this.#text.length) return false;
    const cause = isOpener(this.#codeAt(rest)) ? "Another list starts there, but a cell holds one." : undefined;
    throw this.#fault(rest, `The list has ended, but ${describe(this.#text.slice(rest))} follows`, cause);
  }

  /** Passes what lies between two fields. Counts its commas, semicolons or tabs, and places the second or only one. */
  #gap(inBrackets: boolean, isFirst: boolean): { marks: number; mark: number } {
    const start = this.#at;
    let end = start;
    // In brackets, as in indented JSON, a tab is padding beside a bracket, a comma or a semicolon, and after a line break.
    let tabsPad = inBrackets && isFirst;
    for (; ; end++) {
      const code = this.#codeAt(end);
      if (code === COMMA || code === SEMICOLON) tabsPad = inBrackets;
      else if (isBreak(code) ? !inBrackets : !isBlank(code)) break;
    }
    if (inBrackets && isCloser(this.#codeAt(end))) tabsPad = true;
    let [marks, mark] = [0, -1];
    for (let at = start; at < end; at++) {
      const code = this.#codeAt(at);
      if (isBreak(code)) tabsPad = true;
      else if (code === TAB ? !tabsPad : code !== SPACE) {
        this.#useSeparator(code, at);
        if (marks++ < 2) mark = at;
      }
    }
    this.#at = end;
    return { marks, mark };
  }

  #useSeparator(code: number, at: number): void {
    if (this.#separator === NO_SEPARATOR) this.#separator = code;
    if (this.#separator !== code) throw twoSeparators(this.#piece, at, this.#separator, code);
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
    if (this.#at === start) this.#carefulNumber(depth === 0);
    return values.count - before;
  }

  #carefulNumber(isInLine: boolean): void {
    const start = this.#at;
    const field = this.#field();
    this.#at += field.length;
    const text = isInLine && /^".*"$/.test(field) ? field.slice(1, -1) : field;
    const isMissing = isInLine && field !== "" && (text === "NA" || text === "");
    if (isMissing && !this.#context.nulls) throw missingValue(this.#piece, start, `A field is ${text || "empty"}`);
    if (isMissing || field === "null" || field === "NULL") this.#addNull();
    else if (isNumberText(text)) this.#addNumber(text, start);
    else throw notNumber(this.#piece, start, field);
  }

  #addNumber(text: string, start: number): void {
    const value = exactValue(text, this.#element);
    if (typeof value === "string") {
      const offset = this.#piece.characters + start;
      throw outOfRange(text, value, this.#first + this.#values.count, lineLabel(this.#piece, start), offset);
    }
    this.#values.push(value);
  }

  #addNull(): void {
    this.#missing ??= [];
    checkLimit("The number of NULL elements", this.#missing.push(this.#values.count), MAX_LIST);
    this.#addNumber("0", this.#at);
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

  /** As `LINE_END` matches, but a regular expression is slow for a column of short lines. */
  #afterLineEnd(at: number): number {
    if (this.#codeAt(at) !== RETURN) return at + 1;
    if (this.#codeAt(at + 1) === LINE_FEED) return at + 2;
    return this.#text.startsWith("\r\r\n", at) ? at + 3 : at + 1;
  }

  #afterBlanks(start: number): number {
    let at = start;
    while (isBlank(this.#codeAt(at))) at++;
    return at;
  }

  #fault(offset: number, fault: string, cause?: string): BlobError {
    return badList(this.#piece, offset, fault, cause);
  }
}
