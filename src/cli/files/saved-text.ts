// Text as editors and shells save it: UTF-8 or UTF-16, with or without a byte-order mark.
import { checkLimit, MAX_TEXT } from "../../core/limits.js";
import { charsetOf, readLoosely } from "../../core/unicode.js";

/** For bytes that may be no text at all. */
export function possibleDigits(bytes: Uint8Array): string {
  return readLoosely(bytes, charsetOf(bytes, true)).replace(/^\ufeff/, "");
}

export function savedText(bytes: Uint8Array, name: string, isDigits: boolean): string {
  const charset = charsetOf(bytes, isDigits);
  checkLimit(`The length of the text in ${name}`, charset === "utf-8" ? bytes.length : bytes.length >>> 1, MAX_TEXT);
  try {
    return new TextDecoder(charset, { fatal: true }).decode(bytes);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_ENCODING_INVALID_ENCODED_DATA") throw error;
    throw new Error(`${name} is not UTF-8 or UTF-16 text. If it holds the bytes themselves, leave out --encoding.`);
  }
}
