// The words for a text that is no list of numbers.
import { type Advice, BlobError, describe } from "../../core/errors.js";
import { LINE_END } from "../../core/unicode.js";

const SEPARATORS: Record<string, string> = { ",": "commas", ";": "semicolons", "\t": "tabs", " ": "spaces" };

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** A whole text, or a piece of one. The offsets given with it count from its own start. */
export interface Piece {
  readonly text: string;
  /** The characters and the line breaks in the pieces before it. */
  readonly characters: number;
  readonly breaks: number;
}

/** The line breaks that end by `end`. */
export function countBreaks(text: string, end: number): number {
  const pattern = new RegExp(LINE_END, "g");
  let count = 0;
  while (pattern.test(text) && pattern.lastIndex <= end) count++;
  return count;
}

/** Opens a message with the line of `offset`, if the text has several lines. */
export function lineLabel({ text, breaks }: Piece, offset: number): string {
  return breaks > 0 || /[\r\n]/.test(text.trimEnd()) ? `Line ${1 + breaks + countBreaks(text, offset)}: ` : "";
}

/** `fault` is a sentence without its end, and `cause` a whole one. */
export function badList(piece: Piece, at: number, fault: string, cause?: string, advice?: Advice): BlobError {
  const line = lineLabel(piece, at);
  const offset = piece.characters + at;
  const message = `${line}${fault}${line ? "" : ` at character ${offset}`}.${cause ? ` ${cause}` : ""}`;
  return new BlobError("BAD_TEXT", message, { offset, ...advice });
}

/** For a value that is missing outside brackets. */
export function missingValue(piece: Piece, at: number, fault: string): BlobError {
  return badList(piece, at, fault, undefined, {
    option: "nulls",
    cure: 'With nulls: "nan" and a float result, it is NaN.',
  });
}

export function twoSeparators(piece: Piece, offset: number, first: number, second: number): BlobError {
  const names = [first, second].map((code) => SEPARATORS[String.fromCharCode(code)]);
  const near = piece.text.slice(Math.max(offset - 256, 0), offset + 256);
  const cause =
    names.includes("commas") && /\d,\d/.test(near) && !/\d\.\d/.test(near)
      ? "If those are decimal commas, replace them with points."
      : undefined;
  return badList(piece, offset, `The list is separated by ${names[0]}, but also by ${names[1]}`, cause);
}

export function notNumber(piece: Piece, offset: number, field: string): BlobError {
  if (field === "") return badList(piece, offset, "A number is missing");
  return badList(piece, offset, `Expected a number, but found ${describe(field)}`, causeOf(field));
}

function causeOf(field: string): string | undefined {
  if (field.includes("\0")) return "It holds a NUL, as raw bytes do, and UTF-16 without its byte-order mark.";
  if (/[^ -~\xa0-\ufffc]/.test(field)) return "It holds bytes that are not text.";
  const wide = /[^ -~]/.exec(field)?.[0].charCodeAt(0).toString(16).toUpperCase();
  if (wide) return `It holds U+${wide.padStart(4, "0")}, which is not ASCII.`;
  if (/^["']/.test(field))
    return "Only one number outside brackets may be in quotes, which must be double. It has no comma.";
  if (field === "...") return "The list was shortened when it was printed.";
  if (/^-?\d+:-?\d+$/.test(field) && field.length < 24) return "A range, a time or an array's bounds cannot be read.";
  return /^[+-]?0x/i.test(field) ? "Numbers must be decimal." : undefined;
}
