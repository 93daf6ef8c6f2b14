// Another format inside one zlib or gzip stream. stream-start.ts has their layouts.

import { zlibSync } from "fflate";
import { BlobError, explained, mistake, oneOf, wholeNumber } from "../../core/errors.js";
import { MAX_BYTES } from "../../core/limits.js";
import type { FieldTypes, RecordFormat } from "../../core/record-types.js";
import type { Format, OwnLayout } from "../../core/types.js";
import { type FormatDefinition, type ReadContext, transforms, type WrapperFormat } from "../definition.js";
import { definitionOf } from "../numbers.js";
import { callerBytes } from "../wrappers/caller.js";
import { type Content, thenWrapping, type Wrapped, wrap } from "../wrappers/wrapper.js";
import { checksumAt, claimedSize, isGzip, mayEndEarlier } from "./checksums.js";
import { inflateShort, inflateStream, isCut } from "./inflaters.js";
import { type Inflated, runtimeZlib, tooLarge, withDot } from "./runtime-inflater.js";
import { looksCompressed } from "./stream-start.js";

/** The options of `zlib`. */
export interface ZlibOptions {
  /** A cell that does not inflate with a right checksum is read as it is. */
  optional?: boolean | undefined;
  /** The most bytes that one cell may inflate to. The default is 256 MiB. */
  limit?: number | undefined;
  /** Inflates a whole zlib or gzip stream, in place of the built-in inflaters. Its result is checked. */
  inflate?: ((stream: Uint8Array) => Uint8Array) | undefined;
  /** Makes a zlib stream, in place of the built-in deflaters. */
  deflate?: ((bytes: Uint8Array) => Uint8Array) | undefined;
}

const DEFAULT_LIMIT = 256 * 2 ** 20;
/** No deflate data inflates to more than this many times its size. */
const HIGHEST_RATIO = 1032;

/**
 * A format of values or records inside a zlib or gzip stream. It writes zlib.
 *
 * @throws {TypeError | RangeError} For a wrong format or option.
 * @throws {BlobError} In use: `BAD_HEADER` for a cell that is not compressed, `BAD_LENGTH` for a truncated or overlong
 * stream, `BAD_INPUT` for a damaged one, or `TOO_LARGE` past `limit`.
 * @example
 * const points = codec(zlib(record({ x: "u8", y: "u8" }, { layout: "packed" })));
 * points.decode(points.encode({ x: [1], y: [2] })).y; // → Uint8Array [2]
 */
export function zlib<Fields extends FieldTypes>(
  format: RecordFormat<Fields>,
  options?: ZlibOptions,
): RecordFormat<Fields>;
/**
 * A format that reads `format` inside a zlib or gzip stream. It writes zlib.
 *
 * @throws {TypeError | RangeError} For a wrong format or option.
 * @throws {BlobError} In use: `BAD_HEADER` for a cell that is not compressed, `BAD_LENGTH` for a truncated or overlong
 * stream, `BAD_INPUT` for a damaged one, or `TOO_LARGE` past `limit`.
 * @example
 * const samples = codec(zlib("f32le"));
 * samples.decode(samples.encode([0.5, -2])); // → Float32Array [0.5, -2]
 */
export function zlib<F extends Format>(format: F, options?: ZlibOptions): Wrapped<F> & OwnLayout;
export function zlib(format: unknown, options: ZlibOptions = {}): unknown {
  const inner = definitionOf(format);
  if (typeof options !== "object" || options === null) throw mistake("zlib's options", "an object", options);
  const { optional = false, limit = DEFAULT_LIMIT, inflate, deflate, ...others } = options;
  for (const other in others) oneOf("An option's name", other, ["optional", "limit", "inflate", "deflate"]);
  oneOf("optional", optional, [true, false]);
  const most = Math.min(wholeNumber("limit", limit, 1), MAX_BYTES);
  for (const [name, given] of Object.entries({ inflate, deflate })) {
    if (given !== undefined && typeof given !== "function") throw mistake(name, "a function", given);
  }
  const spelled = [optional && "optional: true", limit !== DEFAULT_LIMIT && `limit: ${limit}`]
    .filter(Boolean)
    .join(", ");

  // A format inside that runs other code could reach the inflater again, and needs bytes of its own.
  const takesShortWay = !inflate && !transforms(inner);

  function open(cell: Uint8Array, context: ReadContext): Content {
    if (!looksCompressed(cell)) {
      if (optional) return { bytes: cell, start: 0 };
      throw notCompressed(cell, definition, context);
    }
    const short = takesShortWay ? inflateShort(cell, most) : undefined;
    if (short) return inflatedContent(short);
    const stream = inflate ? checkedInflate(inflate, cell, most) : inflateStream(cell, most);
    if (!("used" in stream)) {
      if (optional) return { bytes: cell, start: 0 };
      throw broken(stream);
    }
    const { bytes, used } = stream;
    // An inflater goes on to a second gzip stream, whose size then ends the cell.
    if (used < cell.length || (isGzip(cell) && claimedSize(cell) !== bytes.length % 2 ** 32)) {
      const offset = used < cell.length ? used : undefined;
      throw new BlobError("BAD_LENGTH", "More bytes follow the end of the compressed stream.", { offset });
    }
    return inflatedContent(bytes);
  }

  function compress(blob: Uint8Array): Uint8Array {
    if (blob.length > most) throw tooLarge(most);
    const stream = deflate
      ? callerBytes("deflate", deflate(blob))
      : (runtimeZlib()?.deflateSync(blob) ?? zlibSync(blob));
    // Raw deflate data has no header, and could not be read back.
    if (!looksCompressed(stream)) throw new TypeError("deflate must give a zlib stream, as fflate's zlibSync does.");
    return stream;
  }

  const definition: WrapperFormat = wrap(inner, {
    part: undefined,
    runsCode: false,
    spell: (name) => `zlib(${name}${spelled && `, { ${spelled} }`})`,
    open,
    write: (count, shape) => thenWrapping(inner.write(count, shape), compress),
  });
  return definition;
}

const inflatedContent = (bytes: Uint8Array): Content => ({ bytes, borrowed: true, place: "Once inflated" });

function checkedInflate(inflate: (stream: Uint8Array) => unknown, cell: Uint8Array, limit: number): Inflated | Error {
  // The function need not allow the dot that MySQL may add.
  if (withDot(cell, cell.length - 1) === cell.length) return inflateStream(cell, limit);
  // The function cannot tell a damaged stream from a whole one that other bytes follow.
  const unlessFollowed = (fault: Error): Inflated | Error => {
    const first = inflateStream(cell, limit);
    return "used" in first && first.used < cell.length ? first : fault;
  };
  // An inflater may allocate the size that gzip claims before it reads anything.
  const claimed = isGzip(cell) ? claimedSize(cell) : 0;
  if (!(claimed <= Math.min(HIGHEST_RATIO * cell.length, limit))) return inflateStream(cell, limit);
  let result: unknown;
  try {
    result = inflate(cell);
  } catch (error) {
    if (error instanceof RangeError) throw tooLarge(limit, error);
    return unlessFollowed(error instanceof Error ? error : new Error(String(error)));
  }
  const bytes = callerBytes("inflate", result);
  if (bytes.length > limit) throw tooLarge(limit);
  if (!checksumAt(cell, cell.length, bytes)) return unlessFollowed(new Error("the cell does not end in its checksum"));
  // The function does not say where the stream ended, and zeros after one look like the trailer of an empty stream.
  return bytes.length === 0 || mayEndEarlier(cell) ? inflateStream(cell, limit) : { bytes, used: cell.length };
}

function broken(cause: Error): BlobError {
  const cut = isCut(cause);
  const fault = cut ? "truncated" : `damaged (${cause.message})`;
  return new BlobError(cut ? "BAD_LENGTH" : "BAD_INPUT", `The compressed stream is ${fault}.`, { cause });
}

function notCompressed(cell: Uint8Array, { inner }: WrapperFormat, context: ReadContext): unknown {
  const error = new BlobError("BAD_HEADER", "The cell does not start as a zlib or gzip stream does.", { offset: 0 });
  const explanation = context.explain?.(cell, inner, { ...context, inflate: inflateStream });
  return explained(error, explanation ?? (readsAsItIs(cell, inner, context) ? { sign: RAW_CELLS } : undefined));
}

const RAW_CELLS = "If the writer leaves some cells uncompressed, give optional: true.";

function readsAsItIs(cell: Uint8Array, inner: FormatDefinition, context: ReadContext): boolean {
  try {
    // The caller's own code is not run just for advice.
    return !transforms(inner) && inner.read(cell, context) !== undefined;
  } catch {
    return false;
  }
}
