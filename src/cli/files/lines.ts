// A file as text, in pieces.

import { charsetOf } from "../../core/unicode.js";
import type { FlagList } from "../arguments.js";
import type { Input } from "./input.js";

export const LINE_FLAGS: FlagList = {
  lines: ["each line is a cell; a blank line, NULL or \\N is a NULL row"],
  skip: ["N", "pass over the first N lines of a text"],
};

/**
 * Every line break becomes `\n`, and the first `skip` lines become blank, so that the others keep their numbers. Bytes
 * that are no text become U+FFFD, which no reader of numbers accepts.
 */
export async function* textPieces(
  input: Input,
  skip: number,
  onBytes?: (done: number) => void,
): AsyncGenerator<string> {
  const decoder = new TextDecoder(charsetOf(await input.head(2), true));
  let toSkip = skip;
  let endedInReturn = false;

  function clean(text: string): string {
    let piece = endedInReturn && text[0] === "\n" ? text.slice(1) : text;
    if (text !== "") endedInReturn = text.endsWith("\r");
    if (piece.includes("\r")) piece = piece.replace(/\r\n?/g, "\n");
    let blanks = "";
    for (; toSkip > 0; toSkip--) {
      const end = piece.indexOf("\n");
      if (end < 0) return blanks;
      piece = piece.slice(end + 1);
      blanks += "\n";
    }
    return blanks + piece;
  }

  for await (const chunk of input.chunks(onBytes)) yield clean(decoder.decode(chunk, { stream: true }));
  yield clean(decoder.decode());
}

/**
 * The advice for a fault in the first line that is read. A line that opens with a number is more likely data, and
 * after a `--skip` so is any line with digits.
 */
export function headingCure(line: number, text: string, skip: number): string {
  const isData = /^[\s[{(]*[-+]?\.?\d/.test(text) || (skip > 0 && /\d/.test(text));
  return isData ? "" : `If line ${line} is a heading, give --skip ${line}.`;
}

/** COPY's text form doubles the backslash of a bytea. */
export const withoutCopyEscape = (line: string): string => (/^\\\\x[\da-f]*$/.test(line) ? line.slice(1) : line);
