// Another format inside one zlib or gzip stream. stream-start.ts has their layouts.

import { zlibSync } from "fflate";
import { BlobError, explained, mistake, oneOf, wholeNumber } from "../../core/errors.js";
import { MAX_BYTES } from "../../core/limits.js";
import type { FieldTypes, RecordFormat } from "../../core/record-types.js";
import type { Format, OwnLayout } from "../../core/types.js";
import { type FormatDefinition, type ReadContext, transforms, type WrapperFormat } from "../definition.js";
import { definitionOf } from "../numbers.js";
import { type Content, thenWrapping, type Wrapped, wrap } from "../wrappers/wrapper.js";
import { claimedSize, isGzip } from "./checksums.js";
import { inflateShort, inflateStream, isCut, wasStream } from "./inflaters.js";
import { runtimeZlib, tooLarge } from "./runtime-inflater.js";
import { looksCompressed } from "./stream-start.js";

/** The options of `zlib`. */
export interface ZlibOptions {
  /** A cell that is no stream is read as it is. A stream with a wrong checksum, or a long one that is cut, is an error. */
  optional?: boolean | undefined;
  /** The most bytes that one cell may inflate to. The default is 256 MiB. */
  limit?: number | undefined;
}

const DEFAULT_LIMIT = 256 * 2 ** 20;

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
  const { optional = false, limit = DEFAULT_LIMIT, ...others } = options;
  for (const other in others) oneOf("An option's name", other, ["optional", "limit"]);
  oneOf("optional", optional, [true, false]);
  const most = Math.min(wholeNumber("limit", limit, 1), MAX_BYTES);
  const spelled = [optional && "optional: true", limit !== DEFAULT_LIMIT && `limit: ${limit}`]
    .filter(Boolean)
    .join(", ");

  // A format inside that runs other code could reach the inflater again, and needs bytes of its own.
  const takesShortWay = !transforms(inner);

  function open(cell: Uint8Array, context: ReadContext): Content {
    if (!looksCompressed(cell)) {
      if (optional) return { bytes: cell, start: 0 };
      throw notCompressed(cell, definition, context);
    }
    const short = takesShortWay ? inflateShort(cell, most) : undefined;
    if (short) return inflatedContent(short);
    const stream = inflateStream(cell, most);
    if (!("used" in stream)) {
      if (optional && !wasStream(cell, stream, most)) return { bytes: cell, start: 0 };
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
    return runtimeZlib()?.deflateSync(blob) ?? zlibSync(blob);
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
