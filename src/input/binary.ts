import { bytesOf, checkAttached, detached, tagOf } from "../arrays.js";
import { BlobError, describe } from "../errors.js";
import { checkLimit, MAX_BYTES } from "../limits.js";

/** The bytes of a buffer or a view from any realm, without a copy; `undefined` for anything else. */
export function binaryBytes(value: unknown): Uint8Array | undefined {
  if (value instanceof Uint8Array) {
    const { length } = value;
    if (length === 0) checkAttached(value);
    checkLimit("The blob's size in bytes", length, MAX_BYTES);
    return value;
  }
  if (ArrayBuffer.isView(value)) {
    checkAttached(value);
    checkLimit("The blob's size in bytes", value.byteLength, MAX_BYTES);
    return bytesOf(value);
  }
  if (!/^(Shared)?ArrayBuffer$/.test(tagOf(value))) return undefined;
  const buffer = value as ArrayBuffer;
  checkLimit("The blob's size in bytes", buffer.byteLength, MAX_BYTES);
  try {
    return bytesOf(new DataView(buffer)); // Only a real buffer makes a DataView, whatever its tag claims.
  } catch {
    throw detached();
  }
}

/** A stream's chunk, as a plain view: a Buffer makes its subarrays slowly. */
export function chunkBytes(chunk: unknown): Uint8Array {
  const bytes = binaryBytes(chunk);
  if (bytes) return bytesOf(bytes);
  throw new BlobError("BAD_INPUT", `A chunk is ${describe(chunk)}, not bytes. Set no encoding on the stream.`);
}
