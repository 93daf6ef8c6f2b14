// Text as editors and shells save it: UTF-8, or UTF-16 after a byte-order mark.
import { checkLimit, MAX_TEXT } from "../../core/limits.js";
import { charsetOf, PRINTABLE, readLoosely, readStrictly } from "../../core/unicode.js";
import { unmarkedUtf16 } from "../../input/text-in-bytes.js";

/** Enough of a file's start to tell its character set. */
export const CHARSET_BYTES = 64;

const withoutMark = (text: string): string => text.replace(/^\ufeff/, "");

/** For bytes that may be no text at all. */
export function possibleDigits(bytes: Uint8Array): string {
  return withoutMark(readLoosely(bytes));
}

export function refuseUnmarkedUtf16(bytes: Uint8Array, name: string): void {
  if (PRINTABLE.test(unmarkedUtf16(bytes.subarray(0, CHARSET_BYTES)) ?? ""))
    throw new Error(`${name} looks like UTF-16 without a byte-order mark. Save it as UTF-8.`);
}

/** `isDigits` says that the text can hold no NUL. */
export function savedText(bytes: Uint8Array, name: string, isDigits: boolean): string {
  if (isDigits) refuseUnmarkedUtf16(bytes, name);
  const charset = charsetOf(bytes);
  checkLimit(`The length of the text in ${name}`, charset === "utf-8" ? bytes.length : bytes.length >>> 1, MAX_TEXT);
  const text = readStrictly(bytes, charset);
  if (text !== undefined) return withoutMark(text);
  throw new Error(`${name} is not UTF-8 or UTF-16 text. If it holds the bytes themselves, leave out --encoding.`);
}
