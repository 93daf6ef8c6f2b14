import { bytesOf, checkAttached } from "./arrays.js";
import { BlobError, describe } from "./errors.js";
import { checkLimit, MAX_BYTES } from "./limits.js";

/** The bytes of a buffer or a view from any realm, without a copy; `undefined` for anything else. */
export function binaryBytes(value: unknown): Uint8Array | undefined {
  if (value instanceof Uint8Array && value.length > 0 && value.length <= MAX_BYTES) return value;
  const whole = bufferBytes(value);
  if (whole) return whole;
  if (
    !ArrayBuffer.isView(value) &&
    !/ArrayBuffer$/.test((value as ArrayBuffer | undefined)?.[Symbol.toStringTag] ?? "")
  )
    return undefined;
  const view = checkAttached(value as ArrayBufferView | ArrayBuffer);
  checkLimit("The blob's size in bytes", view.byteLength, MAX_BYTES);
  return value instanceof Uint8Array ? value : bytesOf(view);
}

/** The bytes of an ArrayBuffer of this realm, as libSQL gives, if it needs no further check. */
export function bufferBytes(value: unknown): Uint8Array | undefined {
  const size = value instanceof ArrayBuffer ? value.byteLength : 0;
  return size > 0 && size <= MAX_BYTES ? new Uint8Array(value as ArrayBuffer) : undefined;
}

/** A stream's chunk, as a plain view: a Buffer makes its subarrays slowly. */
export function chunkBytes(chunk: unknown): Uint8Array {
  const bytes = binaryBytes(chunk);
  if (bytes) return bytesOf(bytes);
  throw new BlobError("BAD_INPUT", `A chunk is ${describe(chunk)}, not bytes. Set no encoding on the stream.`);
}
