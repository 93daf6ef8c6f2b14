// UTF-8 that is never repaired: the platform's default is to put U+FFFD in place of anything bad.

import { latin1 } from "../core/arrays.js";
import { BlobError, describe } from "../core/errors.js";
import { checkLimit, MAX_TEXT } from "../core/limits.js";
import { runtime } from "../core/runtime.js";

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
  try {
    return readUtf8(bytes, 0, bytes.length);
  } catch (error) {
    if ((error as BlobError).code !== "BAD_TEXT") throw error;
    return runtime.TextDecoder
      ? new runtime.TextDecoder().decode(bytes)
      : latin1(bytes).replace(/[\x80-\xff]/g, "\ufffd");
  }
}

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
