import { latin1, newBytes } from "../core/arrays.js";
import { checkLimit, MAX_TEXT } from "../core/limits.js";
import { readEncoding } from "../core/options.js";
import { runtime } from "../core/runtime.js";
import type { Backend, BlobInput, TextEncoding } from "../core/types.js";
import { BASE64_DIGITS, HEX_DIGITS } from "./text.js";
import { toBytes } from "./to-bytes.js";

const DIGITS = { hex: HEX_DIGITS, bytea: HEX_DIGITS, base64: BASE64_DIGITS, base2: "01" };

/** Bytes as text: lower-case hex, padded standard base64, Postgres's `\x` hex, latin1, or 0s and 1s. */
export function toText(bytes: BlobInput, encoding: TextEncoding): string {
  readEncoding(encoding);
  return spell(toBytes(bytes), encoding, "auto");
}

export function spell(source: Uint8Array, encoding: TextEncoding, _backend: Backend): string {
  const width = encoding === "latin1" ? 8 : Math.log2(DIGITS[encoding].length);
  const length = Math.ceil((8 * source.length) / width);
  checkLimit("The text's length", length, MAX_TEXT);
  if (encoding === "latin1") return latin1(source);
  const text = spellDigits(source, DIGITS[encoding], width, length);
  if (encoding === "base64") return text + "=".repeat(-length & 3);
  return encoding === "bytea" ? `\\x${text}` : text;
}

function spellDigits(bytes: Uint8Array, digits: string, width: number, length: number): string {
  const codes = newBytes(length);
  for (let at = 0, next = 0, pending = 0, held = 0; at < length; at++) {
    if (held < width) {
      pending = (pending << 8) | (next < bytes.length ? bytes[next++] : 0);
      held += 8;
    }
    held -= width;
    codes[at] = digits.charCodeAt((pending >> held) & (digits.length - 1));
  }
  return runtime.TextDecoder ? new runtime.TextDecoder().decode(codes) : latin1(codes);
}
