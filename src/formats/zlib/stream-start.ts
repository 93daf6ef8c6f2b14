// How compressed data starts.
//
//   zlib     method and window | flags, making the two a multiple of 31 | deflate data | Adler-32
//   gzip     1f 8b 08 | flags, time and more | deflate data | CRC-32 | inflated size
//   deflate  blocks, read from the lowest bit up: 1 if it is the last | 2 bits for its kind | its data

export const [STORED, FIXED_CODES, OWN_CODES] = [0, 1, 2];

/** Whether a zlib or gzip header is at `at`. About one in 2,000 raw cells has one by chance. */
export function looksCompressed(bytes: Uint8Array, at = 0): boolean {
  const first = bytes[at];
  const second = bytes[at + 1];
  if (first === 0x1f) return second === 0x8b && bytes[at + 2] === 8;
  return (first & 0x8f) === 8 && (second & 0x20) === 0 && (256 * first + second) % 31 === 0;
}

/** After ten bytes, the flags may announce: 4, extra bytes after their size; 8 and 16, a text up to a NUL; 2, a checksum. */
export function gzipHeaderSize(cell: Uint8Array): number {
  const flags = cell[3];
  let end = flags & 4 ? 12 + (cell[10] | (cell[11] << 8)) : 10;
  for (const text of [8, 16]) if (flags & text) end = cell.indexOf(0, end) + 1 || cell.length;
  return end + (flags & 2);
}

/**
 * The same, and in zlib the first block starts soundly. Every stream passes. Few raw cells do, which spares them a
 * failed inflate: that costs as much as reading a hundred rows.
 */
export function mayBeStream(bytes: Uint8Array, at: number): boolean {
  return looksCompressed(bytes, at) && (bytes[at] === 0x1f || startsSoundly(bytes.subarray(at + 2)));
}

function startsSoundly(block: Uint8Array): boolean {
  const field = (bit: number, width: number): number =>
    ((block[bit >> 3] | (block[(bit >> 3) + 1] << 8)) >> (bit & 7)) & ((1 << width) - 1);
  const kind = field(1, 2);
  // A stored block has its size, and then the complement of that.
  if (kind === STORED) return (block[1] ^ block[3]) === 255 && (block[2] ^ block[4]) === 255;
  if (kind !== OWN_CODES) return kind === FIXED_CODES && firstMatchFits(block);
  // After three counts come the 3-bit lengths of a Huffman code, which must leave no 7-bit pattern unused.
  let patterns = 0;
  for (let code = 0; code < field(13, 4) + 4; code++) patterns += (128 >> field(17 + 3 * code, 3)) & 127;
  return patterns === 128;
}

/**
 * A match can reach back only over the literals before it. The fixed codes, highest bit first, by their first 8 bits:
 *
 *   00 to 2f  7 bits: the end, or a match     30 to bf  8 bits: a literal
 *   c0 to c7  8 bits: a long match            c8 to ff  9 bits: a literal
 */
function firstMatchFits(block: Uint8Array): boolean {
  const code = (first: number, width: number): number => {
    let value = 0;
    for (let bit = first; bit < first + width; bit++) value = 2 * value + ((block[bit >> 3] >> (bit & 7)) & 1);
    return value;
  };
  for (let literals = 0, bit = 3; literals < 64; literals++) {
    const next = code(bit, 8);
    if (next < 2 || next >> 3 === 0x18) return true;
    if (next < 0x30) {
      // The match's length has extra bits. Then comes a 5-bit code d, for a distance of at least 2^(d / 2).
      const extra = Math.max(((next >> 1) - 5) >> 2, 0);
      return 2 ** (code(bit + 7 + extra, 5) >> 1) <= literals;
    }
    bit += next < 0xc8 ? 8 : 9;
  }
  return true;
}
