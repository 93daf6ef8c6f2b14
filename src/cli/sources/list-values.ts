// The values of a file that is one list of numbers, such as a CSV or a JSON array.
import { BlobError, createDecodeStream, type TextFormat } from "blobcodec";
import { unlessRefused } from "../../core/errors.js";
import { codecOf, type Decoding } from "../decoding.js";
import { reworded } from "../failure.js";
import type { Input } from "../files/input.js";
import { textPieces } from "../files/lines.js";
import type { Part } from "../values.js";
import { headingCure } from "./headings.js";
import { through } from "./through.js";

/** How much of the text's start is kept, to tell whether a fault lies in its first line. */
const OPENING_LENGTH = 2 ** 20;

export async function* listValues(
  input: Input,
  { format, options: { encoding, guard, ...options }, skip = 0 }: Decoding,
  onBytes: (done: number) => void,
): AsyncGenerator<Part> {
  let opening = "";
  async function* pieces(): AsyncGenerator<string> {
    for await (const piece of textPieces(input, skip, onBytes)) {
      if (opening.length < OPENING_LENGTH) opening += piece;
      yield piece;
    }
  }

  const stream = createDecodeStream(format as TextFormat, options as Omit<typeof options, "offset" | "stride">);
  try {
    for await (const values of through(pieces(), stream)) yield { values, shape: stream.shape };
  } catch (error) {
    if (!(error instanceof BlobError && error.code === "BAD_TEXT")) throw error;
    const { decode } = codecOf({ format, options: { nulls: options.nulls } });
    const reads = (line: string): boolean => unlessRefused(() => decode(line)) !== undefined;
    throw reworded(error, "", cureFor(opening, error.offset ?? 0, skip, reads));
  }
  yield { shape: stream.shape };
}

/** The advice for a fault at `offset` of a text that starts with `opening`. */
function cureFor(opening: string, offset: number, skip: number, reads: (line: string) => boolean): string {
  const [oneList] = /^\s*[[{(].*\n\s*(?=[[{(])/.exec(opening) ?? [];
  if (offset === oneList?.length && /[\]})]\s*$/.test(oneList)) return "If each line is a cell, give --lines.";
  // A heading has a line after it, and opens no list.
  const [start = ""] = /^\s*[^\s[{(].*(?=\n\s*\S)/.exec(opening) ?? [];
  if (offset >= start.length) return "";
  const line = start.split("\n").length;
  return headingCure(opening.split("\n").slice(line - 1), line, skip, reads);
}
