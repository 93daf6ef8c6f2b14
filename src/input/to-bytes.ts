import { newBytes } from "../core/arrays.js";
import { BlobError, describe } from "../core/errors.js";
import { readEncoding } from "../core/options.js";
import type { Backend, BlobInput, TextEncoding } from "../core/types.js";
import { binaryBytes } from "./binary.js";
import { shapedBytes } from "./shapes.js";
import { textBytes } from "./text.js";

/** A blob's bytes, without a copy where possible. A string needs an `encoding` unless it starts with `\x`. */
export function toBytes(blob: BlobInput, encoding?: TextEncoding): Uint8Array {
  return blobBytes(blob, { encoding: encoding === undefined ? undefined : readEncoding(encoding), backend: "auto" });
}

export function blobBytes(
  blob: unknown,
  settings: { readonly encoding: TextEncoding | undefined; readonly backend: Backend },
  room: (size: number) => Uint8Array = newBytes,
): Uint8Array {
  if (typeof blob === "string") return textBytes(blob, settings.encoding, settings.backend, room);
  const bytes = binaryBytes(blob) ?? shapedBytes(blob);
  if (bytes) return bytes;
  const waits = typeof (blob as Blob | undefined)?.arrayBuffer === "function";
  const cure = waits ? " Await its arrayBuffer() first." : "";
  throw new BlobError("BAD_INPUT", `Expected a blob; got ${describe(blob)}.${cure}`);
}

export const LONGEST_LOAN = 64 * 1024;
let loan: Uint8Array | undefined;

/** Room for bytes that are used up before any other code runs. It saves an allocation for each row of text. */
export function borrowBytes(size: number): Uint8Array {
  if (size > LONGEST_LOAN) return newBytes(size);
  if (loan?.length !== size) loan = new Uint8Array(loan?.buffer ?? new ArrayBuffer(LONGEST_LOAN), 0, size);
  return loan;
}
