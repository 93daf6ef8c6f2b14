// Text as editors and shells save it: UTF-8 or UTF-16, with or without a byte-order mark.
import { checkLimit, MAX_TEXT } from "../../core/limits.js";

/** In text of digits, a zero in the first two bytes can only be half of a UTF-16 character. */
export function charsetOf([first, second]: Uint8Array, isDigits: boolean): string {
  if ((first === 0xfe && second === 0xff) || (isDigits && first === 0 && second > 0)) return "utf-16be";
  if ((first === 0xff && second === 0xfe) || (isDigits && first > 0 && second === 0)) return "utf-16le";
  return "utf-8";
}

/** For bytes that may be no text at all. */
export function possibleDigits(bytes: Uint8Array): string {
  return new TextDecoder(charsetOf(bytes, true)).decode(bytes);
}

/** Control characters, which no text has. */
export const CONTROL = /[^\t-\r -\uffff]/;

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
