// Rows that are text, whether they came as strings or as bytes.
import { readStrictly, utf8Start } from "../../core/unicode.js";
import { type DigitEncoding, digitsIn } from "../../recognition/digits.js";

/** How much of a row is looked at for signs of text. */
const HEAD_LENGTH = 4096;

/** The bytes that a text spells if it is nothing but digits. */
export function spelledLength(text: string, encoding: DigitEncoding): number {
  if (encoding === "base2") return Math.ceil(text.length / 8);
  if (encoding === "hex") return Math.ceil((text.length - (text[1] === "x" ? 2 : text[1] === "'" ? 3 : 0)) / 2);
  return Math.floor(((text.length - (text.endsWith("==") ? 2 : text.endsWith("=") ? 1 : 0)) * 3) / 4);
}

/** The narrowest encoding that reads all the texts. */
export function encodingOf(texts: readonly string[]): DigitEncoding | undefined {
  const digits = digitsIn(texts);
  return digits?.isValid ? digits.encoding : undefined;
}

/** The start of a row as text. Raw numbers are almost never valid UTF-8 throughout. */
export function headText(row: Uint8Array): string | undefined {
  return readStrictly(utf8Start(row, HEAD_LENGTH), "utf-8");
}
