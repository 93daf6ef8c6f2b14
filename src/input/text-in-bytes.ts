// Redis, MySQL and files hand text over as bytes.
import { latin1, newBytes } from "../core/arrays.js";
import { MAX_TEXT } from "../core/limits.js";
import { charsetOf } from "../core/unicode.js";

/**
 * The ASCII text that some bytes are, in UTF-8 or UTF-16, with or without a byte-order mark. It is `undefined` for
 * other bytes, and past the limit of a text.
 */
export function textInBytes(bytes: Uint8Array): string | undefined {
  const { 0: first, 1: second, length } = bytes;
  if (length > MAX_TEXT) return undefined;
  const charset = charsetOf(bytes, true);
  const wide = charset !== "utf-8";
  const marked = first >= 0xfe && second >= 0xfe;
  let codes = first === 0xef && second === 0xbb && bytes[2] === 0xbf ? bytes.subarray(3) : bytes;
  if (wide) {
    if (length % 2 === 1) return undefined;
    const start = marked ? 2 : 0;
    const low = charset === "utf-16be" ? 1 : 0;
    // Raw numbers often start with a zero, and nearly all end the search here.
    for (let at = start; at < length; at += 2) if (bytes[at + 1 - low] !== 0 || bytes[at + low] < 9) return undefined;
    codes = newBytes((length - start) / 2).map((_, at) => bytes[start + 2 * at + low]);
  }
  for (let at = 0; at < Math.min(codes.length, 32); at++)
    if (codes[at] < 9 || (codes[at] > 126 && codes[at] !== 0xc2 && codes[at] !== 0xa0)) return undefined;
  const text = latin1(codes);
  // Without a mark, 16-bit spaces alone are more likely numbers.
  if (wide && !marked && !text.trim()) return undefined;
  // A no-break space is two bytes in UTF-8. Alone, the second would pass for one.
  if (!text.includes("\xa0") || wide) return text;
  return /(^|[^\xc2])\xa0/.test(text) ? undefined : text.replaceAll("\xc2\xa0", " ");
}
