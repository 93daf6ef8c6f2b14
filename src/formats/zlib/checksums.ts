// The checksums of zlib and gzip, which fflate does not check.
import { elementOf } from "../../core/elements.js";
import { int32At, readCount } from "../header.js";

const GZIP_WORD = elementOf("u32", "le");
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
  return (high << 16) | low;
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
export const claimedSize = (cell: Uint8Array): number => readCount(cell, cell.length - 4, GZIP_WORD);

/** Whether the trailer that ends at `end` of `cell` is that of `inflated`. */
export function checksumAt(cell: Uint8Array, end: number, inflated: Uint8Array): boolean {
  if (!isGzip(cell)) return int32At(cell, end - 4) === adler32(inflated);
  return (
    readCount(cell, end - 4, GZIP_WORD) === inflated.length % 2 ** 32 &&
    readCount(cell, end - 8, GZIP_WORD) === crc32(inflated)
  );
}

/** For a zlib cell that ends in a right checksum: whether its first stream may end before that, in the same checksum. */
export function mayEndEarlier(cell: Uint8Array): boolean {
  const last = cell.length - 4;
  const checksum = int32At(cell, last);
  for (let at = 1, word = int32At(cell, 0); at < last; at++) {
    word = (word << 8) | cell[at + 3];
    if (word === checksum) return true;
  }
  return false;
}
