import { BlobError, describe } from "../errors.js";
import type { BlobInput } from "../types.js";
import { binaryBytes } from "./binary.js";

/** A blob's bytes, without a copy where possible. */
export function toBytes(blob: BlobInput): Uint8Array {
  const bytes = binaryBytes(blob);
  if (bytes) return bytes;
  throw new BlobError("BAD_INPUT", `Expected a blob, such as a Uint8Array or an ArrayBuffer; got ${describe(blob)}.`);
}
