// The runtime's own inflater. It is found at run time, so that no bundler sees an import.
import { BlobError } from "../../core/errors.js";
import { runtime, type Zlib } from "../../core/runtime.js";
import { gzipHeaderSize } from "./stream-start.js";

const SYNC_FLUSH = 2;
let found: Zlib | null | undefined;

export function runtimeZlib(): Zlib | undefined {
  if (found === undefined) {
    try {
      found = runtime.process?.getBuiltinModule?.("zlib") ?? null;
    } catch {
      // The edge runtime of Next.js has the function, and throws when it is called.
      found = null;
    }
  }
  return found ?? undefined;
}

export interface Inflated {
  readonly bytes: Uint8Array;
  /** The size of the stream, which other bytes may follow. */
  readonly used: number;
}

/**
 * Inflates the stream that `cell` starts with, and checks its checksum. Gives the runtime's error for a stream that
 * is cut or damaged. Throws `TOO_LARGE` past `limit`.
 */
export function runtimeInflate(zlib: Zlib, cell: Uint8Array, limit: number): Inflated | Error {
  const whole = inflateBy(zlib.unzipSync, cell, limit);
  if ("used" in whole) return { bytes: whole.bytes, used: withDot(cell, whole.used) };
  if (cell[0] !== 0x1f) return whole;
  // The runtime takes what follows a gzip stream for another, so the fault may lie after the first one's end.
  const start = gzipHeaderSize(cell);
  const data = inflateBy(zlib.inflateRawSync, cell.subarray(start), limit);
  const end = "used" in data ? start + data.used + 8 : cell.length;
  return end < cell.length ? inflateBy(zlib.unzipSync, cell.subarray(0, end), limit) : whole;
}

function inflateBy(inflate: Zlib["unzipSync"], cell: Uint8Array, limit: number): Inflated | Error {
  // Each call takes a whole chunk of fresh memory, and a longer result is joined from several.
  const chunkSize = Math.min(4 * cell.length + 256, limit + 64, 2 ** 21);
  try {
    const { buffer, engine } = inflate(cell, { info: true, chunkSize, maxOutputLength: limit });
    return { bytes: buffer, used: engine.bytesWritten };
  } catch (error) {
    if (!/^RangeError|MEM/.test(`${(error as Error).name} ${(error as { code?: string }).code}`)) return error as Error;
    throw tooLarge(limit, error);
  }
}

/** The start of what a stream holds, from no more of it than `cell` has. Its checksum is not reached. */
export function runtimeInflateStart(zlib: Zlib, cell: Uint8Array): Uint8Array | undefined {
  try {
    return zlib.unzipSync(cell, { info: true, finishFlush: SYNC_FLUSH }).buffer;
  } catch {
    return undefined;
  }
}

/** Where a zlib stream that ends at `end` is over. MySQL's `COMPRESS` puts a dot after a last byte that is a space. */
export function withDot(cell: Uint8Array, end: number): number {
  return end === cell.length - 1 && cell[end] === 0x2e && cell[end - 1] === 0x20 && cell[0] !== 0x1f ? end + 1 : end;
}

export function tooLarge(limit: number, cause?: unknown): BlobError {
  return new BlobError("TOO_LARGE", `The cell inflates past the limit of ${limit} bytes, or memory ran out.`, {
    cause,
  });
}
