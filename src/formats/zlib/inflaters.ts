// Chooses between the runtime's inflater and the bundled fflate. fflate checks no checksum, and drops what does not
// fit its output, so all that it gives is verified here. stream-start.ts has the layouts.
import { Inflate, inflateSync } from "fflate";
import { joinBytes, newBytes, viewOf } from "../../core/arrays.js";
import { checksumAt, isGzip, mayEndEarlier } from "./checksums.js";
import { type Inflated, runtimeInflate, runtimeZlib, tooLarge, withDot } from "./runtime-inflater.js";
import { FIXED_CODES, gzipHeaderSize, STORED } from "./stream-start.js";

/** A call of Node's inflater costs as much as fflate takes for a cell of this size. */
const LONGEST_SHORT = 1024;
const KEPT_BYTES = 32 * 1024;
/** Deflate data grows at most 1,032 times, so `limit` is noticed within 4 MiB. */
const STEP = 4096;

/** The error of fflate, and of Node, for a stream that is cut. */
const CUT_CODES: readonly unknown[] = [0, "Z_BUF_ERROR"];
export const isCut = (error: Error): boolean => CUT_CODES.includes((error as { code?: unknown }).code);

/** Inflates the stream that `cell` starts with. Gives an error for one that is cut or damaged, and throws past `limit`. */
export function inflateStream(cell: Uint8Array, limit: number): Inflated | Error {
  const zlib = runtimeZlib();
  return zlib ? runtimeInflate(zlib, cell, limit) : inflateInSteps(cell, limit);
}

let kept: { out: Uint8Array } | undefined;

/**
 * What a short cell that is exactly one zlib stream holds, good until the next call. On any doubt it gives
 * `undefined`, and `inflateStream` decides.
 */
export function inflateShort(cell: Uint8Array, limit: number): Uint8Array | undefined {
  const { length } = cell;
  // The lowest bit marks the last block.
  if (length < 8 || length > LONGEST_SHORT || isGzip(cell) || (cell[2] & 1) === 0) return undefined;
  const kind = (cell[2] >> 1) & 3;
  if (kind === STORED) return storedBytes(cell, limit);
  // The code that ends a block of fixed codes is seven zeros. fflate builds other codes at half of Node's speed.
  if (kind === FIXED_CODES ? cell[length - 5] > 1 : runtimeZlib()) return undefined;
  kept ??= { out: newBytes(KEPT_BYTES) };
  try {
    const bytes = inflateSync(viewOf(cell, 2, length - 4), kept);
    const isWhole = bytes.length < KEPT_BYTES && bytes.length <= limit;
    return isWhole && checksumAt(cell, length, bytes) && !mayEndEarlier(cell) ? bytes : undefined;
  } catch {
    return undefined;
  }
}

/** A stored block has its size, the complement of that, and then the bytes as they are. fflate checks neither. */
function storedBytes(cell: Uint8Array, limit: number): Uint8Array | undefined {
  const size = cell[3] + 256 * cell[4];
  if (size !== cell.length - 11 || cell[5] + 256 * cell[6] !== 0xffff - size || size > limit) return undefined;
  const bytes = viewOf(cell, 7, 7 + size);
  return checksumAt(cell, cell.length, bytes) ? bytes : undefined;
}

/**
 * fflate has no public way to tell where a stream ends, so this reads the private fields that its own `Gunzip` reads.
 * package.json pins its exact version, and test/formats/fflate.test.ts fails if they change.
 *
 *   p    the input that is left            s.f  whether the last block has begun
 *   s.p  the bits used of its first byte   s.l  the codes of a block that has not ended
 */
interface Progress {
  readonly p: Uint8Array;
  readonly s: { readonly f?: number; readonly l?: unknown; readonly p: number };
}

function inflateInSteps(cell: Uint8Array, limit: number): Inflated | Error {
  const parts: Uint8Array[] = [];
  let size = 0;
  const stream = new Inflate((part) => {
    parts.push(part);
    size += part.length;
  });
  const progress = stream as unknown as Progress;
  let end = isGzip(cell) ? gzipHeaderSize(cell) : 2;
  while (!progress.s.f || progress.s.l) {
    if (end >= cell.length) return cutShort();
    const step = cell.subarray(end, end + STEP);
    end += step.length;
    try {
      stream.push(step);
    } catch (error) {
      return error as Error;
    }
    if (size > limit) throw tooLarge(limit);
  }
  const used = end - progress.p.length + (progress.s.p > 0 ? 1 : 0) + (isGzip(cell) ? 8 : 4);
  if (used > cell.length) return cutShort();
  const bytes = joinBytes(parts);
  return checksumAt(cell, used, bytes) ? { bytes, used: withDot(cell, used) } : new Error("its checksum is wrong");
}

const cutShort = (): Error => Object.assign(new Error("it ends too soon"), { code: CUT_CODES[0] });
