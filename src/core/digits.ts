// Bytes as digits, one character at a time. Faster ways are in the engine, and the wasm module itself is read with this.
import { newBytes } from "./arrays.js";

export const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;
export const HEX_DIGITS = "0123456789abcdef";
export const BASE64_DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

/** The value of each byte as a digit, or -1. The alphabets are all the ways to spell the same digits. */
export function digitTable(...alphabets: string[]): Int8Array {
  const table = new Int8Array(256).fill(-1);
  for (const digits of alphabets) for (let at = 0; at < digits.length; at++) table[digits.charCodeAt(at)] = at;
  return table;
}

/** Joins digits of `width` bits into bytes, up to the first character that is neither a digit nor white space. */
export function readDigits(text: string, start: number, table: Int8Array, width: number) {
  const bytes = newBytes(Math.ceil(((text.length - start) * width) / 8));
  let end = start;
  let size = 0;
  let pending = 0;
  let held = 0;
  for (; end < text.length; end++) {
    const code = text.charCodeAt(end);
    const digit = code < 128 ? table[code] : -1;
    if (digit >= 0) {
      pending = (pending << width) | digit;
      held += width;
      if (held >= 8) {
        held -= 8;
        bytes[size++] = pending >> held;
      }
    } else if (!/\s/.test(text[end])) break;
  }
  // The `held` bits that fill no byte are left at the top of `bytes[size]`.
  if (held > 0) bytes[size] = pending << (8 - held);
  return { bytes, size, held, end };
}
