// Rows that are text, whether they came as strings or as bytes.
import { unlessRefused } from "../core/errors.js";
import type { TextEncoding } from "../core/types.js";
import { toBytes } from "../input/to-bytes.js";
import { readUtf8, writeUtf8 } from "../input/utf8.js";

/** From the narrowest alphabet to the widest. */
export const ENCODINGS = ["base2", "hex", "base64"] as const;
export type DigitEncoding = (typeof ENCODINGS)[number];

/** How much of a row is looked at for signs of text and damage. */
const HEAD_LENGTH = 4096;
const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;
const HEX_MARK = /^\s*([\\0]x|x')/i;
const MARKED_LINES = /^0x[\da-f]{8,}$/im;

export const spelledBytes = (text: string, encoding: TextEncoding): Uint8Array | undefined =>
  unlessRefused(() => toBytes(text, encoding));

/** The bytes that a text spells if it is nothing but digits. */
export function spelledLength(text: string, encoding: DigitEncoding): number {
  if (encoding === "base2") return Math.ceil(text.length / 8);
  if (encoding === "hex") return Math.ceil((text.length - (text[1] === "x" ? 2 : text[1] === "'" ? 3 : 0)) / 2);
  return Math.floor(((text.length - (text.endsWith("==") ? 2 : text.endsWith("=") ? 1 : 0)) * 3) / 4);
}

/** The start of a long text, cut between two bytes in any of the encodings. */
function wholeDigits(text: string): string {
  if (text.length < HEAD_LENGTH - 4) return text;
  const digits = text.slice(0, HEAD_LENGTH).replace(HEX_MARK, "").replace(/\s/g, "");
  return digits.slice(0, digits.length - (digits.length % 24));
}

/** Whether a text is decimal integers. Hex comes in words of one even length, but for the last. */
function hasUnevenWords(text: string): boolean {
  const head = text.slice(0, HEAD_LENGTH).trim();
  const words = /^[\d\s-]+$/.test(head) ? head.split(/\s+/).slice(0, -1) : [];
  return words.some(({ length }) => length !== words[0].length || length % 2 === 1);
}

/** The narrowest encoding in which the texts, or the starts of long ones, are all valid. */
export function encodingOf(texts: readonly string[]): DigitEncoding | undefined {
  if (texts.every((text) => UUID.test(text))) return undefined;
  if (texts.some(hasUnevenWords)) return undefined;
  const heads = texts.map(wholeDigits);
  return ENCODINGS.find((encoding) => {
    // Zeros alone say nothing for base2, and words are valid base64 too.
    if (encoding === "base2" && !heads.some((head) => head.length >= 32 && head.includes("1"))) return false;
    if (encoding === "base64" && !heads.some((head) => /[A-Z]/.test(head))) return false;
    if (encoding === "base64" && texts.some((text) => /\S \S/.test(text.slice(0, HEAD_LENGTH)))) return false;
    // So are lines of 0x…, which are a cell each.
    if (encoding === "base64" && texts.every((text) => MARKED_LINES.test(text.slice(0, HEAD_LENGTH)))) return false;
    const spelled = heads.map((head) => spelledBytes(head, encoding));
    return !spelled.includes(undefined) && spelled.some((bytes) => bytes?.length);
  });
}

/** The UTF-8 of a text's start. */
export const headBytes = (text: string): Uint8Array =>
  writeUtf8(text.slice(0, HEAD_LENGTH).replace(/\p{Surrogate}/gu, "?"), false);

/** The start of a row as text. Raw numbers are almost never valid UTF-8 throughout. */
export function headText(row: Uint8Array): string | undefined {
  let end = Math.min(row.length, HEAD_LENGTH);
  // The cut moves back to the start of a character.
  while (end > HEAD_LENGTH - 3 && row[end] >> 6 === 2) end--;
  return unlessRefused(() => readUtf8(row, 0, end));
}
