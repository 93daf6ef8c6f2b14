// Checks that the formats with headers share.
import { viewOf } from "../core/arrays.js";
import type { Element } from "../core/elements.js";
import { BlobError, mistake, wholeNumber } from "../core/errors.js";
import type { Layout } from "./definition.js";

export function countOf(shape: readonly number[]): number {
  let count = 1;
  // Huge dimensions may multiply to Infinity before a 0 comes.
  for (const dimension of shape) count = dimension === 0 ? 0 : count * dimension;
  return count;
}

/** The `shape` option, checked. */
export function readShape(given: unknown): number[] {
  if (!Array.isArray(given)) throw mistake("shape", "an array of dimensions", given);
  return Array.from(given, (dimension) => wholeNumber("A dimension", dimension));
}

export function badHeader(format: string, fault: string, offset: number): BlobError {
  return new BlobError("BAD_HEADER", `The blob is not ${format}: ${fault}.`, { offset });
}

export function wrongLength(format: string, needed: string | number, found: number): BlobError {
  return new BlobError("BAD_LENGTH", `Found ${found} bytes, but this ${format} needs ${needed}.`);
}

/** Throws unless the blob reaches to `end`. */
export function need(format: string, bytes: Uint8Array, end: number): void {
  if (bytes.length < end) throw wrongLength(format, `at least ${end}`, bytes.length);
}

/** For a blob of another element type than that of `maker(asked)`. A type that its size tells may be a cut blob. */
export function wrongType(
  maker: string,
  asked: string,
  found: string,
  offset: number,
  known: "by header" | "by size",
): BlobError {
  const format = `${maker}("${found}")`;
  const advice =
    known === "by header"
      ? { suggestion: { format }, cure: "Or give as to convert." }
      : { cure: `Use ${format}, or give as to convert.` };
  return new BlobError("BAD_HEADER", `The blob holds ${found} values, not ${asked}.`, {
    offset,
    option: "as",
    ...advice,
  });
}

/** `count` values from `start`, with nothing after them but a tail of the given size. */
export function valuesAt(
  format: string,
  bytes: Uint8Array,
  element: Element,
  start: number,
  count: number,
  tail = 0,
): Layout {
  const end = start + Math.ceil(count * element.size);
  if (bytes.length !== end + tail)
    throw wrongLength(format, `${end + tail} for ${count} ${element.record ? "records" : "values"}`, bytes.length);
  return { element, bytes: viewOf(bytes, start, end), count, start };
}

export function hexByte(byte: number): string {
  return byte.toString(16).padStart(2, "0");
}

/** Big-endian. A DataView takes longer to make than a header takes to read. */
export function int32At(bytes: Uint8Array, at: number): number {
  return (bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3];
}

/** An integer, read as unsigned. It is NaN where the bytes end first, and inexact past 2^53. */
export function readCount(bytes: Uint8Array, at: number, { size, order }: Element): number {
  let count = 0;
  for (let byte = 0; byte < size; byte++) count = 256 * count + bytes[at + (order === "be" ? byte : size - 1 - byte)];
  return count;
}

export function writeBigEndian(bytes: Uint8Array, at: number, size: number, value: number): void {
  for (let byte = 0; byte < size; byte++) bytes[at + byte] = value >> (8 * (size - 1 - byte));
}

export const roundUp = (value: number, step: number): number => Math.ceil(value / step) * step;
