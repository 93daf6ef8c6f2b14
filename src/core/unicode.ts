// UTF-8 and UTF-16, by way of the bundled @exodus/bytes, which also works in a runtime that has no TextDecoder.
// Text is repaired only where a name says "loosely". A byte-order mark stays in the text, as one character.
import { getBOMEncoding } from "@exodus/bytes/encoding-lite.js";
import { utf8fromString, utf8toString, utf8toStringLoose } from "@exodus/bytes/utf8.js";
import { utf16toString, utf16toStringLoose } from "@exodus/bytes/utf16.js";
import { bytesOf } from "./arrays.js";
import { BlobError, describe } from "./errors.js";
import { checkLimit, MAX_TEXT } from "./limits.js";

export type Charset = "utf-8" | "utf-16le" | "utf-16be";

const UTF16_FORMATS = { "utf-16le": "uint8-le", "utf-16be": "uint8-be" } as const;

/** Bytes are UTF-16 only after its byte-order mark. */
export function charsetOf(bytes: Uint8Array): Charset {
  return getBOMEncoding(bytes) ?? "utf-8";
}

/** The size in bytes of a byte-order mark at the start, or 0. */
export function markSize(bytes: Uint8Array): number {
  const charset = getBOMEncoding(bytes);
  return charset === null ? 0 : charset === "utf-8" ? 3 : 2;
}

/** The library takes only arrays of this realm, and browsers refuse to decode from shared or resizable memory. */
function readable(bytes: Uint8Array, charset: Charset): Uint8Array {
  checkLimit("The text's length", charset === "utf-8" ? bytes.length : Math.floor(bytes.length / 2), MAX_TEXT);
  const buffer = bytes.buffer as ArrayBufferLike & { resizable?: boolean };
  if (!(buffer instanceof ArrayBuffer) || buffer.resizable) return new Uint8Array(bytes);
  return bytes instanceof Uint8Array ? bytes : bytesOf(bytes);
}

/** `undefined` for bytes that are not valid in `charset`. */
export function readStrictly(bytes: Uint8Array, charset: Charset): string | undefined {
  const source = readable(bytes, charset);
  try {
    return charset === "utf-8" ? utf8toString(source) : utf16toString(source, UTF16_FORMATS[charset]);
  } catch {
    return undefined;
  }
}

/** With U+FFFD in place of what is not valid in `charset`, as drivers give such text. */
export function readLoosely(bytes: Uint8Array, charset: Charset = charsetOf(bytes)): string {
  const source = readable(bytes, charset);
  if (charset === "utf-8") return utf8toStringLoose(source);
  const endsInHalf = source.length % 2 === 1;
  const text = utf16toStringLoose(endsInHalf ? source.subarray(0, -1) : source, UTF16_FORMATS[charset]);
  return endsInHalf ? `${text}\ufffd` : text;
}

/** Up to here, a loop over ASCII is quicker than a call to the decoder. */
const SHORT_TEXT = 12;

export function readUtf8(source: Uint8Array, start: number, end: number): string {
  if (end - start <= SHORT_TEXT) {
    let text = "";
    for (let at = start; at < end && source[at] < 128; at++) text += String.fromCharCode(source[at]);
    if (text.length === end - start) return text;
  }
  const text = readStrictly(source.subarray(start, end), "utf-8");
  if (text !== undefined) return text;
  const fault = "The text is not valid UTF-8. Read it as u8 values to get its bytes.";
  throw new BlobError("BAD_TEXT", fault, { offset: start });
}

/** At most `limit` bytes of UTF-8, without a character that the limit would cut. */
export function utf8Start(bytes: Uint8Array, limit: number): Uint8Array {
  let end = Math.min(bytes.length, limit);
  // A character has up to three bytes of the form 10xxxxxx after its first.
  while (end > limit - 3 && bytes[end] >> 6 === 0b10) end--;
  return bytes.subarray(0, end);
}

/** Whether the characters that lie within the first `limit` bytes are valid. */
export function isUtf8(bytes: Uint8Array, limit = MAX_TEXT): boolean {
  return readStrictly(utf8Start(bytes, limit), "utf-8") !== undefined;
}

/** Control characters, which no text has. */
export const CONTROL = /[^\t-\r -\uffff]/;
export const PRINTABLE = /^[\s!-~]+$/;
/** Python's `csv` writes `\r\r\n` on Windows. */
export const LINE_END = /\r\r\n|\r\n?|\n/;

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
  // Asked for an array, the library throws where TextEncoder is of another realm, as it is in a test runner's sandbox.
  return new Uint8Array(utf8fromString(text, "arraybuffer"));
}
