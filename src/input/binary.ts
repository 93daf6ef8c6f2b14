import { bytesOf, checkAttached, tagOf } from "../core/arrays.js";
import { BlobError, describe } from "../core/errors.js";
import { checkLimit, MAX_BYTES } from "../core/limits.js";

/** The bytes of a buffer or a view from any realm, without a copy; `undefined` for anything else. */
export function binaryBytes(value: unknown): Uint8Array | undefined {
  const isView = ArrayBuffer.isView(value);
  if (!isView && !/^(Shared)?ArrayBuffer$/.test(tagOf(value))) return undefined;
  const isBytes = value instanceof Uint8Array;
  const view = isBytes && value.length > 0 ? value : checkAttached(value as ArrayBufferView | ArrayBuffer);
  checkLimit("The blob's size in bytes", view.byteLength, MAX_BYTES);
  return isBytes ? value : bytesOf(view);
}

/** A stream's chunk, as a plain view: a Buffer makes its subarrays slowly. */
export function chunkBytes(chunk: unknown): Uint8Array {
  const bytes = binaryBytes(chunk);
  if (bytes) return bytesOf(bytes);
  throw new BlobError("BAD_INPUT", `A chunk is ${describe(chunk)}, not bytes. Set no encoding on the stream.`);
}
