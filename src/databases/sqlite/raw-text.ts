// Some programs store bytes as TEXT, and SQLite's `||` makes TEXT of blobs.
import type { Decoder } from "../../calls/decoder.js";
import { BlobError, restate } from "../../core/errors.js";
import { RAW_BYTES } from "../../input/diagnose.js";
import { quote } from "./driver.js";

/** Passes a cell on, unless it is raw bytes that came as a string and cannot be decoded as text. */
export function checkNotRaw(cell: unknown, decoder: Decoder, column: string): unknown {
  if (typeof cell !== "string" || !(RAW_BYTES.test(cell) || cell.includes("\ufffd"))) return cell;
  try {
    decoder.locate(cell);
  } catch (error) {
    if (!(error instanceof BlobError) || !/^BAD_(INPUT|TEXT)/.test(error.code)) throw error;
    const fault = `The cell is TEXT that holds raw bytes, as || makes of blobs. Store cast(${quote(column)} as blob), or read a view that selects it.`;
    throw restate(error, fault, { offset: undefined });
  }
  return cell;
}

/** Whether the bytes of a TEXT cell cannot be meant as text: they are invalid UTF-8, or ASCII with a NUL. */
export function isRawText(bytes: Uint8Array): boolean {
  let hasNul = false;
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at] >= 0x80) return !isUtf8(bytes, at);
    if (bytes[at] === 0) hasNul = true;
  }
  return hasNul;
}

/** A strict decoder could tell too, but only by throwing, once for each row. */
export function isUtf8(bytes: Uint8Array, start = 0): boolean {
  for (let at = start; at < bytes.length; ) {
    const lead = bytes[at++];
    if (lead < 0x80) continue;
    const end = at + (lead < 0xe0 ? 1 : lead < 0xf0 ? 2 : 3);
    if (lead < 0xc2 || lead > 0xf4 || end > bytes.length) return false;
    // The second byte rules out overlong forms, surrogates, and all past U+10FFFF.
    const least = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
    const most = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
    if (bytes[at] < least || bytes[at] > most) return false;
    for (at++; at < end; at++) if ((bytes[at] & 0xc0) !== 0x80) return false;
  }
  return true;
}
