// Chooses between the runtime's inflater and the bundled fflate. fflate checks no checksum, and drops what does not
// fit its output, so all that it gives is verified here. stream-start.ts has the layouts.
import { Inflate, inflateSync } from "fflate";
import { joinBytes, newBytes, totalSize, viewOf } from "../../core/arrays.js";
import { checksumAt, isGzip, mayEndEarlier } from "./checksums.js";
import { type Inflated, runtimeInflate, runtimeZlib, tooLarge, withDot } from "./runtime-inflater.js";
import { FIXED_CODES, gzipHeaderSize, mayBeStream, STORED } from "./stream-start.js";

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

interface Unchecked {
  readonly parts: readonly Uint8Array[];
  /** Where the stream's trailer ends. That is past the cell's end if the stream is cut. */
  readonly end: number;
}

function inflateUnchecked(cell: Uint8Array, limit: number): Unchecked | Error {
  const parts: Uint8Array[] = [];
  let size = 0;
  const stream = new Inflate((part) => {
    parts.push(part);
    size += part.length;
  });
  const progress = stream as unknown as Progress;
  let end = headerSize(cell);
  while (!progress.s.f || progress.s.l) {
    if (end >= cell.length) return { parts, end: Infinity };
    const step = cell.subarray(end, end + STEP);
    end += step.length;
    try {
      stream.push(step);
    } catch (error) {
      return error as Error;
    }
    if (size > limit) throw tooLarge(limit);
  }
  return { parts, end: end - progress.p.length + (progress.s.p > 0 ? 1 : 0) + (isGzip(cell) ? 8 : 4) };
}

const headerSize = (cell: Uint8Array): number => (isGzip(cell) ? gzipHeaderSize(cell) : 2);

function inflateInSteps(cell: Uint8Array, limit: number): Inflated | Error {
  const stream = inflateUnchecked(cell, limit);
  if (!("end" in stream)) return stream;
  const { parts, end } = stream;
  if (end > cell.length) return Object.assign(new Error("it ends too soon"), { code: CUT_CODES[0] });
  const bytes = joinBytes(parts);
  return checksumAt(cell, end, bytes) ? { bytes, used: withDot(cell, end) } : new Error("its checksum is wrong");
}

/** Raw cells often read as the start of a stream for a few bytes, but very seldom for this many, in and out. */
const SHORTEST_SURE_CUT = 64;
const STORED_HEADER_BYTES = 5;

/**
 * For a cell that `inflateStream` gave `fault` for: whether it is a broken stream, and not raw values that start like
 * one. It is if only its checksum is wrong, or if it inflates soundly for long and is then cut.
 */
export function wasStream(cell: Uint8Array, fault: Error, limit: number): boolean {
  if (!mayBeStream(cell, 0)) return false;
  // The runtime's inflater does not say how far it came.
  const stream = inflateUnchecked(cell, limit);
  if (!("end" in stream)) return false;
  if (stream.end <= cell.length) return withDot(cell, stream.end) === cell.length;
  // fflate gives nothing of a stored block until it has all of it.
  const start = headerSize(cell);
  const startsStored = ((cell[start] >> 1) & 3) === STORED;
  const inflatedSize = startsStored ? cell.length - start - STORED_HEADER_BYTES : totalSize(stream.parts);
  return isCut(fault) && cell.length >= SHORTEST_SURE_CUT && inflatedSize >= SHORTEST_SURE_CUT;
}
