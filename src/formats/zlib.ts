// Another format inside one zlib or gzip stream. inflate.ts has their layouts.
import { BlobError, mistake, oneOf, wholeNumber, withAdvice } from "../core/errors.js";
import { MAX_BYTES } from "../core/limits.js";
import type { Format } from "../core/types.js";
import { callerBytes } from "./caller.js";
import { claimedSize, endsInChecksum, isGzip, repeatsStream } from "./checksums.js";
import type { FormatDefinition, ReadContext } from "./definition.js";
import { type Inflated, looksCompressed, runtimeInflate, runtimeZlib, tooLarge } from "./inflate.js";
import { definitionOf } from "./numbers.js";
import { type Content, thenWrapping, type Wrapped, wrap } from "./wrapper.js";

/** The options of `zlib`. */
export interface ZlibOptions {
  /** A cell that does not inflate with a right checksum is read as it is. */
  optional?: boolean | undefined;
  /** The most bytes that one cell may inflate to. The default is 256 MiB. */
  limit?: number | undefined;
  /** Inflates a whole zlib or gzip stream, where the runtime has no `node:zlib`. Its result is checked. */
  inflate?: ((stream: Uint8Array) => Uint8Array) | undefined;
  /** Makes a zlib stream, likewise. */
  deflate?: ((bytes: Uint8Array) => Uint8Array) | undefined;
}

const DEFAULT_LIMIT = 256 * 2 ** 20;
/** No deflate data inflates to more than this many times its size. */
const HIGHEST_RATIO = 1032;

/** `format` inside a zlib or gzip stream. It writes zlib. */
export function zlib<F extends Format>(format: F, options?: ZlibOptions): Wrapped<F>;
export function zlib(format: Format, options: ZlibOptions = {}): FormatDefinition {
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

  function open(cell: Uint8Array, context: ReadContext): Content {
    if (!looksCompressed(cell)) {
      if (optional) return { bytes: cell, start: 0 };
      throw notCompressed(cell, definition, context);
    }
    const stream = inflate ? checkedInflate(inflate, cell, most) : runtimeInflate(cell, most);
    if (!stream) throw lacking("inflate", "decompressSync");
    if (!("used" in stream)) {
      if (optional) return { bytes: cell, start: 0 };
      throw broken(stream);
    }
    const { bytes, used } = stream;
    // An inflater goes on to a second gzip stream, whose size then ends the cell.
    if (used < cell.length || (isGzip(cell) && claimedSize(cell) !== bytes.length % 2 ** 32)) {
      const offset = used < cell.length && !inflate ? used : undefined;
      throw new BlobError("BAD_LENGTH", "More bytes follow the end of the compressed stream.", { offset });
    }
    return { bytes, place: "Once inflated" };
  }

  function compress(blob: Uint8Array): Uint8Array {
    if (blob.length > most) throw tooLarge(most);
    const stream = deflate ? callerBytes("deflate", deflate(blob)) : runtimeZlib()?.deflateSync(blob);
    if (!stream) throw lacking("deflate", "zlibSync");
    // Raw deflate data has no header, and could not be read back.
    if (!looksCompressed(stream)) throw new TypeError("deflate must give a zlib stream, as fflate's zlibSync does.");
    return stream;
  }

  const definition = wrap(inner, {
    transforms: true,
    spell: (name) => `zlib(${name}${spelled && `, { ${spelled} }`})`,
    open,
    write: (count, shape) => thenWrapping(inner.write(count, shape), compress),
  });
  return definition;
}

function checkedInflate(inflate: (stream: Uint8Array) => unknown, cell: Uint8Array, limit: number): Inflated | Error {
  // An inflater may allocate the size that gzip claims before it reads anything.
  const claimed = isGzip(cell) ? claimedSize(cell) : 0;
  if (!(claimed <= HIGHEST_RATIO * cell.length)) return new Error("it claims a size that it cannot hold");
  if (claimed > limit) throw tooLarge(limit);
  let result: unknown;
  try {
    result = inflate(cell);
  } catch (error) {
    if (error instanceof RangeError) throw tooLarge(limit, error);
    return error instanceof Error ? error : new Error(String(error));
  }
  const bytes = callerBytes("inflate", result);
  if (bytes.length > limit) throw tooLarge(limit);
  if (!endsInChecksum(cell, bytes)) return new Error("the cell does not end in its checksum");
  return { bytes, used: repeatsStream(cell) ? 0 : cell.length };
}

function broken(cause: Error): BlobError {
  const cut = /unexpected (end|EOF)/i.test(cause.message);
  const fault = cut ? "truncated" : `damaged (${cause.message})`;
  return new BlobError(cut ? "BAD_LENGTH" : "BAD_INPUT", `The compressed stream is ${fault}.`, { cause });
}

function notCompressed(cell: Uint8Array, definition: FormatDefinition, context: ReadContext): unknown {
  const error = new BlobError("BAD_HEADER", "The cell does not start as a zlib or gzip stream does.", { offset: 0 });
  const sign = context.explain?.(cell, definition.inner as FormatDefinition, context);
  return withAdvice(error, sign ?? (readsAsItIs(cell, definition, context) ? RAW_CELLS : undefined));
}

const RAW_CELLS = "If the writer leaves some cells uncompressed, give optional: true.";

function readsAsItIs(cell: Uint8Array, { inner }: FormatDefinition, context: ReadContext): boolean {
  try {
    // The caller's own code is not run just for advice.
    return !inner?.transforms && inner?.read(cell, context) !== undefined;
  } catch {
    return false;
  }
}

function lacking(option: string, example: string): TypeError {
  return new TypeError(`This runtime has no node:zlib. Give zlib the option ${option}, such as fflate's ${example}.`);
}
