// Names the usual accidents. It runs only once a blob has failed, since any of these signs can also be data.
import { latin1 } from "../core/arrays.js";
import { BlobError } from "../core/errors.js";
import type { Settings } from "../core/options.js";
import type { FormatDefinition, Layout } from "../formats/definition.js";

const SAMPLE_BYTES = 4096;

export const UTF8_DAMAGE =
  "It holds U+FFFD, so it went through UTF-8 and bytes were lost. Fetch it again as bytes: " +
  "without binary: true in node-postgres, with Buffer replies in Redis.";

export const PRINTABLE = /^[\s!-~]+$/;

export const SEND_IT = "In Postgres, select array_send(column) or vector_send(column), and use blobcodec/formats.";

export function diagnoseText(text: string): string | undefined {
  if (/^\ufffd\ufffd\0?[!-~]\0/.test(text)) return "It looks like a UTF-16 file that was read as UTF-8.";
  if (text.includes("\ufffd")) return UTF8_DAMAGE;
  if (/^\s*(\[[\d:[\]-]+=)?[[{][[{\s]*([-+.\d\]}]|NULL|NaN|Inf)/.test(text)) {
    return `It looks like the text of an array or a vector. ${SEND_IT}`;
  }
  return undefined;
}

/** zlib's two-byte header is a multiple of 31, and gzip has a magic number. */
export function looksCompressed([first, second]: Uint8Array): boolean {
  return first === 0x78 ? (256 * first + second) % 31 === 0 : first === 0x1f && second === 0x8b;
}

function diagnoseBytes(
  bytes: Uint8Array,
  { bare, element, name }: FormatDefinition,
  count?: number,
): string | undefined {
  const { length } = bytes;
  const sample = latin1(bytes.subarray(0, SAMPLE_BYTES));
  const last = bytes[length - 1];
  if (looksCompressed(bytes)) return "It starts as zlib or gzip data does: inflate it first.";
  if (sample.includes("\xef\xbf\xbd")) return UTF8_DAMAGE;
  if (sample.startsWith("\x93NUMPY")) {
    return name.startsWith("npy") ? undefined : "It starts as .npy does: try npy(type).";
  }
  if (PRINTABLE.test(sample))
    return diagnoseText(sample) ?? "It is all text. If it is hex or base64, pass it as a string.";
  if (!bare) return undefined;
  const libsql =
    last === 2 ? length % 8 === 1 && "f64" : length % 2 === 1 && (last === 5 ? "f16" : last === 6 && "bf16");
  if (libsql) return `It ends in 0${last}, as a libSQL vector does: try libsqlVector("${libsql}").`;
  if (length >= 12 && bytes[3] <= 6 && sample.startsWith("\0\0\0") && sample.startsWith("\0\0\0", 4) && bytes[11] > 0) {
    return "It starts as a Postgres array does: try postgresArray(type).";
  }
  if (element.type !== "f64" || (count ? length !== 4 * count : length % 8 !== 4)) return undefined;
  return `It would fit ${length / 4} float32 values: try f32${element.order}.`;
}

/** The same fault, with its likely cause if the blob shows one. `count` is the `length` option. */
export function withDiagnosis(
  error: unknown,
  bytes: Uint8Array,
  definition: FormatDefinition,
  count?: number,
): unknown {
  const cause = error instanceof BlobError && diagnoseBytes(bytes, definition, count);
  return cause
    ? new BlobError(error.code, `${error.message} ${cause}`, { offset: error.offset, index: error.index })
    : error;
}

/** `definition.read`, with the likely cause added to a fault. */
export function readLayout(
  definition: FormatDefinition,
  bytes: Uint8Array,
  settings: Settings,
  converting: boolean,
): Layout {
  try {
    return definition.read(bytes, settings, converting);
  } catch (error) {
    throw withDiagnosis(error, bytes, definition);
  }
}
