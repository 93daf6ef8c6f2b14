// The runtime's own inflater. It is found at run time, so that no bundler sees an import.
//
//   zlib  method and window | flags, making the two a multiple of 31 | deflate data | Adler-32
//   gzip  1f 8b 08 | flags, time and more | deflate data | CRC-32 | inflated size
import { BlobError } from "../core/errors.js";
import { runtime, type Zlib } from "../core/runtime.js";

let found: Zlib | undefined;
/** The cells of a column mostly inflate to similar sizes. */
let lastSize = 0;

export function runtimeZlib(): Zlib | undefined {
  found ??= runtime.process?.getBuiltinModule?.("zlib");
  return found;
}

/** Whether a zlib or gzip header is at `at`. About one in 2,000 raw cells has one by chance. */
export function looksCompressed(bytes: Uint8Array, at = 0): boolean {
  const first = bytes[at];
  const second = bytes[at + 1];
  if (first === 0x1f) return second === 0x8b && bytes[at + 2] === 8;
  return (first & 0x8f) === 8 && (second & 0x20) === 0 && (256 * first + second) % 31 === 0;
}

export interface Inflated {
  readonly bytes: Uint8Array;
  /** The size of the stream, which other bytes may follow. */
  readonly used: number;
}

/**
 * Inflates the stream that `cell` starts with, and checks its checksum. Gives the runtime's error for a stream that
 * is cut or damaged, and `undefined` where there is no inflater. Throws `TOO_LARGE` past `limit`.
 */
export function runtimeInflate(cell: Uint8Array, limit: number): Inflated | Error | undefined {
  const zlib = runtimeZlib();
  if (!zlib) return undefined;
  // Each call takes a whole chunk of fresh memory, and a longer result is joined from several.
  const chunkSize = Math.min(Math.max(2 * cell.length, lastSize) + 1024, 2 ** 21);
  try {
    const { buffer, engine } = zlib.unzipSync(cell, { info: true, chunkSize, maxOutputLength: limit });
    lastSize = buffer.length;
    return { bytes: buffer, used: engine.bytesWritten };
  } catch (error) {
    if (!/^RangeError|MEM/.test(`${(error as Error).name} ${(error as { code?: string }).code}`)) return error as Error;
    throw tooLarge(limit, error);
  }
}

export function tooLarge(limit: number, cause?: unknown): BlobError {
  return new BlobError("TOO_LARGE", `The cell inflates past the limit of ${limit} bytes, or memory ran out.`, {
    cause,
  });
}
