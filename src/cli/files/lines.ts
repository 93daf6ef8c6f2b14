// A file as text, in pieces.

import { BlobError } from "blobcodec";
import { charsetOf, LINE_END } from "../../core/unicode.js";
import type { FlagList } from "../arguments.js";
import type { Input } from "./input.js";
import { CHARSET_BYTES, refuseUnmarkedUtf16 } from "./saved-text.js";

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
  const head = await input.head(CHARSET_BYTES);
  refuseUnmarkedUtf16(head, input.name);
  const decoder = new TextDecoder(charsetOf(head));
  let toSkip = skip;
  /** The returns at the end of a piece, which may be the start of a longer line end. */
  let held = "";

  function clean(next: string, isLast: boolean): string {
    const text = held + next;
    held = isLast ? "" : (/\r*$/.exec(text.slice(-2))?.[0] ?? "");
    let piece = text.slice(0, text.length - held.length);
    if (piece.includes("\r")) piece = piece.replace(new RegExp(LINE_END, "g"), "\n");
    let blanks = "";
    for (; toSkip > 0; toSkip--) {
      const end = piece.indexOf("\n");
      if (end < 0) return blanks;
      piece = piece.slice(end + 1);
      blanks += "\n";
    }
    return blanks + piece;
  }

  for await (const chunk of input.chunks(onBytes)) yield clean(decoder.decode(chunk, { stream: true }), false);
  yield clean(decoder.decode(), true);
}

/** COPY's text form doubles the backslash of a bytea. */
export const withoutCopyEscape = (line: string): string => (/^\\\\x[\da-f]*\s*$/.test(line) ? line.slice(1) : line);

/** Reads bytea as psql prints it, or its hex form as COPY does. */
export class ByteaLines {
  /** A line with a single backslash shows that COPY did not write the file. */
  private mayBeCopy: boolean;

  constructor(guard: boolean | undefined) {
    this.mayBeCopy = guard === true;
  }

  /** COPY's `\\000` is a zero byte, and psql's is a backslash and three digits. `place` names the line. */
  cellOf(line: string, place: string): string {
    const cell = withoutCopyEscape(line);
    if (cell !== line || !this.mayBeCopy || line === "\\N" || !line.includes("\\")) return cell;
    this.mayBeCopy = !line.replace(/\\\\(\\\\|[0-3][0-7]{2})/g, "").includes("\\");
    if (!this.mayBeCopy) return cell;
    const fault = `${place} has each backslash doubled, as COPY writes them. Export it with bytea_output set to hex.`;
    throw new BlobError("BAD_TEXT", fault, { option: "guard" });
  }
}
