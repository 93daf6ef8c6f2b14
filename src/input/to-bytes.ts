// A cell of any shape as bytes. Its errors name only the fault, and recognition/explain.ts adds the advice.
import { bufferView, unfilledBytes } from "../core/arrays.js";
import { binaryBytes } from "../core/binary.js";
import { BlobError, describe, unlessRefused } from "../core/errors.js";
import { checkLimit, MAX_TEXT } from "../core/limits.js";
import type { Backend, TextEncoding } from "../core/types.js";
import { PRINTABLE } from "../core/unicode.js";
import type { FormatDefinition } from "../formats/definition.js";
import { shapedBytes } from "./shapes.js";
import { isPostgresHex, textBytes } from "./text.js";
import { textInBytes } from "./text-in-bytes.js";

export interface TextSettings {
  readonly encoding: TextEncoding | undefined;
  readonly backend: Backend;
  readonly guard?: boolean | undefined;
}

/** Gives the array that `size` bytes are to be written to. */
export type Room = (size: number) => Uint8Array;

export function blobBytes(
  blob: unknown,
  settings: TextSettings,
  room: Room = unfilledBytes,
  definition?: FormatDefinition,
): Uint8Array {
  if (typeof blob === "string") return stringBytes(blob, settings, room);
  const bytes = binaryBytes(blob) ?? shapedBytes(blob, definition);
  if (!bytes) throw new BlobError("BAD_INPUT", `Expected a blob; got ${describe(blob)}.`);
  return mayHoldText(settings.encoding) ? spelledBytes(bytes, settings, room) : bytes;
}

export function mayHoldText(encoding: TextEncoding | undefined): boolean {
  return encoding !== undefined && encoding !== "latin1";
}

function stringBytes(text: string, { encoding, backend }: TextSettings, room: Room): Uint8Array {
  if (encoding || isPostgresHex(text)) return textBytes(text, encoding, backend, room);
  throw new BlobError("BAD_INPUT", `Got the string ${describe(text)}, not bytes.`);
}

/** The bytes of a cell that is no string, as they are stored. */
export function storedBytes(cell: unknown): Uint8Array | undefined {
  return typeof cell === "string" ? undefined : unlessRefused(() => binaryBytes(cell) ?? shapedBytes(cell));
}

/** Bytes that are too many to be read as text are judged by this many of their first. */
const TELLING_START = 64 * 1024;

/** The bytes that some bytes spell, if they are wholly valid text; else the bytes themselves. */
function spelledBytes(bytes: Uint8Array, { encoding, backend, guard }: TextSettings, room: Room): Uint8Array {
  const isTooLong = bytes.length > MAX_TEXT;
  const text = textInBytes(isTooLong ? bytes.subarray(0, TELLING_START) : bytes);
  // Nearly any ASCII is valid in bytea's escape form, so only its hex form counts.
  if (text === undefined || (encoding === "bytea" && !isPostgresHex(text))) return bytes;
  if (isTooLong) {
    if (PRINTABLE.test(text)) checkLimit("The text's size in bytes", bytes.length, MAX_TEXT);
    return bytes;
  }
  try {
    return textBytes(text, encoding, backend, room);
  } catch (error) {
    // The guard takes bytes that are all printable for damaged text.
    if ((error as BlobError).code === "BAD_TEXT" && !(guard && text.length >= 8 && PRINTABLE.test(text))) return bytes;
    throw error;
  }
}

const SHORTEST_SURE_TEXT = 16;

/**
 * The bytes of a cell that may be raw numbers although it is also text: small 16-bit values are UTF-16, and a few bytes
 * are digits by chance. No other cell may be, since base64 of 768 floats has the size of 1,024 raw ones.
 */
export function rawReading(cell: unknown, encoding: TextEncoding | undefined): Uint8Array | undefined {
  const bytes = mayHoldText(encoding) ? storedBytes(cell) : undefined;
  const isUnsure = bytes && (bytes.length < SHORTEST_SURE_TEXT || bytes[0] === 0 || bytes[1] === 0);
  return isUnsure && textInBytes(bytes) !== undefined ? bytes : undefined;
}

export const LONGEST_LOAN = 64 * 1024;
let loan: Uint8Array | undefined;

/** Room for bytes that are used up before any other code runs. It saves an allocation for each row of text. */
export function borrowBytes(size: number): Uint8Array {
  if (size > LONGEST_LOAN) return unfilledBytes(size);
  if (loan?.length !== size) loan = bufferView(loan?.buffer ?? new ArrayBuffer(LONGEST_LOAN), 0, size);
  return loan;
}
