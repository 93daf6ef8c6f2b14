// Redis, MySQL and files hand text over as bytes.
import { MAX_TEXT } from "../core/limits.js";
import { type Charset, charsetOf, markSize, readLoosely } from "../core/unicode.js";

/** Nearly all raw numbers show within this many bytes that they are no text, and so are never decoded. */
const TELLING_BYTES = 64;

/** ASCII from the tab up, or a part of a no-break space. */
const isTextByte = (byte: number): boolean => (byte >= 9 && byte <= 126) || byte === 0xc2 || byte === 0xa0;

function startsAsAscii(bytes: Uint8Array, start: number, charset: Charset): boolean {
  const end = Math.min(bytes.length, TELLING_BYTES);
  const zeroAt = charset === "utf-16le" ? 1 : 0;
  for (let at = start; at < end; at++) {
    const mustBeZero = charset !== "utf-8" && at % 2 === zeroAt;
    if (mustBeZero ? bytes[at] !== 0 : !isTextByte(bytes[at])) return false;
  }
  return charset === "utf-8" || bytes.length % 2 === 0;
}

/**
 * The text of bytes that start as ASCII does, without its byte-order mark. It is UTF-8, or UTF-16 after such a mark.
 * It is `undefined` for other bytes, and past the limit of a text.
 */
export function textInBytes(bytes: Uint8Array): string | undefined {
  if (bytes.length > MAX_TEXT) return undefined;
  const charset = charsetOf(bytes);
  const start = markSize(bytes);
  if (!startsAsAscii(bytes, start, charset)) return undefined;
  return readLoosely(start > 0 ? bytes.subarray(start) : bytes, charset);
}

/** The text that some bytes would be as UTF-16 without a mark. Small 16-bit numbers look the same, so it serves only to refuse. */
export function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  const charset = bytes[0] === 0 ? "utf-16be" : "utf-16le";
  if (bytes.length > MAX_TEXT || !startsAsAscii(bytes, 0, charset)) return undefined;
  const text = readLoosely(bytes, charset);
  return text.trim() === "" ? undefined : text;
}
