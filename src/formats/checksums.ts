// An inflater that the caller passes may check nothing: fflate's does not.
import { elementOf } from "../core/elements.js";
import { readCount } from "./header.js";

/** The last two bytes of an empty block with fixed codes, and of a stored one. */
const EMPTY_BLOCK_ENDS = ["3,0", "255,255"];
const ADLER_MODULUS = 65521;
/** The most bytes whose sums stay below 2^31. */
const ADLER_RUN = 2654;

function adler32(bytes: Uint8Array): number {
  let low = 1;
  let high = 0;
  for (let at = 0; at < bytes.length; ) {
    for (const end = Math.min(at + ADLER_RUN, bytes.length); at < end; at++) {
      low = (low + bytes[at]) | 0;
      high = (high + low) | 0;
    }
    low %= ADLER_MODULUS;
    high %= ADLER_MODULUS;
  }
  return 65536 * high + low;
}

let crcTable: Int32Array | undefined;

function crc32(bytes: Uint8Array): number {
  crcTable ??= Int32Array.from({ length: 256 }, (_, byte) => {
    let remainder = byte;
    for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? 0xedb88320 : 0);
    return remainder;
  });
  let crc = -1;
  for (let at = 0; at < bytes.length; at++) crc = crcTable[(crc ^ bytes[at]) & 255] ^ (crc >>> 8);
  return ~crc >>> 0;
}

export const isGzip = (cell: Uint8Array): boolean => cell[0] === 0x1f;

/** The inflated size that a gzip stream claims. */
export const claimedSize = (cell: Uint8Array): number => readCount(cell, cell.length - 4, elementOf("u32", "le"));

/** Whether `cell` ends in the checksum of `inflated`. */
export function endsInChecksum(cell: Uint8Array, inflated: Uint8Array): boolean {
  if (!isGzip(cell)) return readCount(cell, cell.length - 4, elementOf("u32", "be")) === adler32(inflated);
  // Zeros after a stream look like the trailer of an empty one, but that follows an empty block.
  if (inflated.length === 0 && !EMPTY_BLOCK_ENDS.includes(cell.subarray(-10, -8).join())) return false;
  return readCount(cell, cell.length - 8, elementOf("u32", "le")) === crc32(inflated);
}

/** Whether the checksum at the cell's end also comes earlier, before another header: two streams of the same bytes. */
export function repeatsStream(cell: Uint8Array): boolean {
  const mark = [...cell.subarray(isGzip(cell) ? -8 : -4), cell[0], cell[1]];
  for (let at = cell.indexOf(mark[0]); at >= 0; at = cell.indexOf(mark[0], at + 1)) {
    if (cell[at + 1] === mark[1] && mark.every((byte, index) => cell[at + index] === byte)) return true;
  }
  return false;
}
