// UTF-8 and UTF-16. Text is repaired only where a name says so: the platform's default is to put U+FFFD for anything bad.

import { bufferOf, latin1 } from "./arrays.js";
import { BlobError, describe } from "./errors.js";
import { checkLimit, MAX_TEXT } from "./limits.js";
import { nodeBuffer, runtime } from "./runtime.js";

let decoder: TextDecoder | undefined;
let encoder: TextEncoder | undefined;

/** Up to here, a loop over ASCII is quicker than a call to the decoder. */
const SHORT_TEXT = 12;

export function readUtf8(source: Uint8Array, start: number, end: number): string {
  if (end - start <= SHORT_TEXT) {
    let text = "";
    for (let at = start; at < end && source[at] < 128; at++) text += String.fromCharCode(source[at]);
    if (text.length === end - start) return text;
  }
  const bytes = source.subarray(start, end);
  checkLimit("The text's length", bytes.length, MAX_TEXT);
  decoder ??= runtime.TextDecoder && new runtime.TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
  try {
    // The language itself has a strict reader and writer of UTF-8, in its URI functions.
    if (!decoder) return decodeURIComponent(latin1(bytes).replace(/[%\x80-\xff]/g, percentEscape));
    // Browsers refuse to decode from shared or resizable memory.
    const plain = bytes.buffer instanceof ArrayBuffer && !(bytes.buffer as { resizable?: boolean }).resizable;
    return decoder.decode(plain ? bytes : new Uint8Array(bytes));
  } catch {
    throw new BlobError("BAD_TEXT", "The text is not valid UTF-8. Read it as u8 values to get its bytes.", {
      offset: start,
    });
  }
}

/** With U+FFFD in place of what is not UTF-8, as drivers give such text. */
export function readUtf8Loosely(bytes: Uint8Array): string {
  checkLimit("The text's length", bytes.length, MAX_TEXT);
  if (nodeBuffer) return bufferOf(bytes).toString("utf8");
  if (isUtf8(bytes)) return readUtf8(bytes, 0, bytes.length);
  if (!runtime.TextDecoder) return latin1(bytes).replace(/[\x80-\xff]/g, "\ufffd");
  return new runtime.TextDecoder("utf-8", { ignoreBOM: true }).decode(new Uint8Array(bytes));
}

/** The size of the UTF-8 character that starts at `at`, or 0 if no valid one does. */
export function characterSize(bytes: Uint8Array, at: number, end: number): number {
  const lead = bytes[at];
  if (lead < 0x80) return 1;
  const size = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  if (lead < 0xc2 || lead > 0xf4 || at + size > end) return 0;
  // The second byte rules out overlong forms, surrogates, and all past U+10FFFF.
  const least = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  const most = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  if (bytes[at + 1] < least || bytes[at + 1] > most) return 0;
  for (let next = 2; next < size; next++) if ((bytes[at + next] & 0xc0) !== 0x80) return 0;
  return size;
}

/** Whether the characters that start before `limit` are valid. A strict decoder could tell only by throwing. */
export function isUtf8(bytes: Uint8Array, limit = bytes.length): boolean {
  for (let at = 0, size = 0; at < Math.min(limit, bytes.length); at += size) {
    size = characterSize(bytes, at, bytes.length);
    if (size === 0) return false;
  }
  return true;
}

export type Charset = "utf-8" | "utf-16le" | "utf-16be";

/** By the byte-order mark. In a text that `isAscii`, a zero in the first two bytes can only be half of a character too. */
export function charsetOf({ 0: first, 1: second }: Uint8Array, isAscii: boolean): Charset {
  if ((first === 0xfe && second === 0xff) || (isAscii && first === 0 && second > 0)) return "utf-16be";
  if ((first === 0xff && second === 0xfe) || (isAscii && first > 0 && second === 0)) return "utf-16le";
  return "utf-8";
}

/** Few enough characters to pass as the arguments of one call. */
const UTF16_PART = 8192;

/** A byte-order mark stays, as one character, and so does half of a surrogate pair. */
export function readLoosely(bytes: Uint8Array, charset: Charset): string {
  if (charset === "utf-8") return readUtf8Loosely(bytes);
  const low = charset === "utf-16le" ? 0 : 1;
  const codes = new Uint16Array(Math.floor(bytes.length / 2));
  checkLimit("The text's length", codes.length, MAX_TEXT);
  for (let at = 0; at < codes.length; at++) codes[at] = bytes[2 * at + low] | (bytes[2 * at + 1 - low] << 8);
  let text = "";
  for (let at = 0; at < codes.length; at += UTF16_PART)
    text += Reflect.apply(String.fromCharCode, undefined, codes.subarray(at, at + UTF16_PART));
  return text;
}

/** Control characters, which no text has. */
export const CONTROL = /[^\t-\r -\uffff]/;
export const PRINTABLE = /^[\s!-~]+$/;

/** With `endsAtNul`, a NUL is refused, because a reader would stop there. */
export function writeUtf8(text: unknown, endsAtNul: boolean): Uint8Array {
  if (typeof text !== "string") throw new BlobError("BAD_INPUT", `Expected a string; got ${describe(text)}.`);
  const offset = text.search(endsAtNul ? /[\0\p{Surrogate}]/u : /\p{Surrogate}/u);
  if (offset >= 0) {
    const fault = text[offset] === "\0" ? "a NUL" : "half of a surrogate pair";
    throw new BlobError("BAD_TEXT", `The text holds ${fault} at character ${offset}, which cannot be stored.`, {
      offset,
    });
  }
  encoder ??= runtime.TextEncoder && new runtime.TextEncoder();
  if (encoder) return encoder.encode(text);
  const codes = encodeURIComponent(text).match(/%..|./g) ?? [];
  return Uint8Array.from(codes, (code) => (code.length > 1 ? Number.parseInt(code.slice(1), 16) : code.charCodeAt(0)));
}

function percentEscape(character: string): string {
  return `%${character.charCodeAt(0).toString(16)}`;
}
