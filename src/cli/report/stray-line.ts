// An encoding is guessed from a sample of a file, and so is tried on all that was read before it is advised.
import { BlobError, type TextEncoding, toBytes } from "blobcodec";
import { LINE_END } from "../../core/unicode.js";
import { possibleDigits } from "../files/saved-text.js";
import { refusedCell } from "./first-values.js";
import type { Sample } from "./sample.js";

/** The number of a file's first line that is not in the encoding, if there is one. */
export function strayLine({ cells, lines, skip = 0, partial }: Sample, encoding: TextEncoding): number | undefined {
  const place = lines
    ? refusedCell(cells, "u8", { encoding })
    : refusedLine(possibleDigits(cells[0] as Uint8Array), encoding, partial);
  return place === undefined ? undefined : skip + place + 1;
}

function refusedLine(text: string, encoding: TextEncoding, isCut: boolean): number | undefined {
  try {
    toBytes(text, encoding);
    return undefined;
  } catch (error) {
    if (!(error instanceof BlobError)) throw error;
    const { offset = text.length } = error;
    // A text that was cut may end inside a byte.
    if (isCut && offset >= text.length - 4) return undefined;
    return text.trimEnd().slice(0, offset).split(LINE_END).length - 1;
  }
}
