import { readEncoding } from "../core/options.js";
import type { BlobInput, TextEncoding } from "../core/types.js";
import { blobBytes, type TextSettings } from "../input/to-bytes.js";
import { explain } from "../recognition/explain.js";

/**
 * A blob's bytes, without a copy where possible. A string needs an `encoding` unless it starts with `\x`. With an
 * `encoding`, bytes that are wholly such text are read as that text.
 *
 * @throws {BlobError} `BAD_INPUT` for what is no blob or a string that needs an `encoding`, `BAD_TEXT` for a string
 * that is not valid in its encoding, or `TOO_LARGE`.
 * @throws {TypeError} For an unknown `encoding`.
 * @example
 * toBytes("AQI=", "base64"); // → Uint8Array [1, 2]
 */
export function toBytes(blob: BlobInput, encoding?: TextEncoding): Uint8Array {
  const text: TextSettings = { encoding: encoding === undefined ? undefined : readEncoding(encoding), backend: "auto" };
  try {
    return blobBytes(blob, text);
  } catch (error) {
    throw explain(error, blob, { text, context: {} });
  }
}
