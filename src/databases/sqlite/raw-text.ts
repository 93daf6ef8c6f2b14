// Some programs store bytes as TEXT, and SQLite's `||` makes TEXT of blobs.
import type { Decoder } from "../../calls/decoder.js";
import { BlobError, restate } from "../../core/errors.js";
import { type Charset, CONTROL, isUtf8, readLoosely } from "../../core/unicode.js";
import { quote } from "./driver.js";

/** Passes a cell on, unless it is raw bytes that came as a string and cannot be decoded as text. */
export function checkNotRaw(cell: unknown, decoder: Decoder, column: string): unknown {
  if (typeof cell !== "string" || !(CONTROL.test(cell) || cell.includes("\ufffd"))) return cell;
  try {
    decoder.locate(cell);
  } catch (error) {
    if (!(error instanceof BlobError) || !/^BAD_(INPUT|TEXT)/.test(error.code)) throw error;
    const fault = `The cell is TEXT that holds raw bytes, as || makes of blobs. Store cast(${quote(column)} as blob), or read a view that selects it.`;
    throw restate(error, fault, { offset: undefined, cure: undefined });
  }
  return cell;
}

/** Whether a field decodes TEXT that holds raw bytes. */
export function takesRawText(decoder: Decoder | undefined, encoding: Charset): boolean {
  return decoder !== undefined && !decoder.settings.encoding && encoding === "utf-8";
}

/** What such a field gets for a TEXT cell. */
export const textOrBytes = (bytes: Uint8Array): string | Uint8Array =>
  isRawText(bytes) ? bytes : readLoosely(bytes, "utf-8");

/** Whether the bytes of a TEXT cell cannot be meant as text: they are invalid UTF-8, or ASCII with a NUL. */
export function isRawText(bytes: Uint8Array): boolean {
  let hasNul = false;
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at] >= 0x80) return !isUtf8(bytes);
    if (bytes[at] === 0) hasNul = true;
  }
  return hasNul;
}
