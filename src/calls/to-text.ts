import { latin1, newBytes } from "../core/arrays.js";
import { binaryBytes } from "../core/binary.js";
import { checkLimit, MAX_TEXT } from "../core/limits.js";
import { readEncoding, readOptions } from "../core/options.js";
import type { Backend, BackendOptions, BlobInput, TextEncoding } from "../core/types.js";
import { asciiText, writeDigits } from "../engine/write-text.js";
import { toBytes } from "./to-bytes.js";

const BITS_A_CHARACTER = { hex: 4, bytea: 4, base64: 6, latin1: 8, base2: 1 };

/**
 * Bytes as text: lower-case hex, padded standard base64, Postgres's `\x` hex, latin1, or 0s and 1s.
 *
 * @throws {BlobError} `BAD_INPUT` for what is no blob, `BAD_TEXT` for a bad `\x` string, or `TOO_LARGE` past
 * 500,000,000 characters.
 * @throws {TypeError} For an unknown `encoding` or option.
 * @example
 * toText(Uint8Array.of(1, 255), "hex"); // → "01ff"
 */
export function toText(bytes: BlobInput, encoding: TextEncoding, options?: BackendOptions): string {
  readEncoding(encoding);
  return spell(binaryBytes(bytes) ?? toBytes(bytes), encoding, readOptions(options, "toText").backend);
}

export function spell(bytes: Uint8Array, encoding: TextEncoding, backend: Backend): string {
  checkLimit("The text's length", Math.ceil((8 * bytes.length) / BITS_A_CHARACTER[encoding]), MAX_TEXT);
  if (encoding === "latin1") return latin1(bytes);
  if (encoding === "base2") return writeBase2(bytes);
  return encoding === "bytea" ? `\\x${writeDigits(bytes, "hex", backend)}` : writeDigits(bytes, encoding, backend);
}

function writeBase2(bytes: Uint8Array): string {
  const zero = "0".charCodeAt(0);
  const codes = newBytes(8 * bytes.length);
  for (let bit = 0; bit < codes.length; bit++) codes[bit] = zero + ((bytes[bit >> 3] >> (7 - (bit & 7))) & 1);
  return asciiText(codes);
}
