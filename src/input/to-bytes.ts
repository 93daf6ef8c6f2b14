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
import { textInBytes, unmarkedUtf16 } from "./text-in-bytes.js";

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
  if (!mayHoldText(settings.encoding)) return bytes;
  if (settings.guard && !isOf16BitIntegers(definition)) refuseUnmarkedUtf16(bytes, settings);
  return spelledBytes(bytes, settings, room);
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

/** The guard takes this many printable characters for text, even if they are not valid in the encoding. */
const SHORTEST_DAMAGED_TEXT = 8;

const isSurelyText = (text: string): boolean => text.length >= SHORTEST_DAMAGED_TEXT && PRINTABLE.test(text);

/** Nearly any ASCII is valid in bytea's escape form, so only its hex form counts. */
const maySpell = (text: string, encoding: TextEncoding | undefined): boolean =>
  encoding !== "bytea" || isPostgresHex(text);

function isOf16BitIntegers(definition: FormatDefinition | undefined): boolean {
  return definition?.type === "u16" || definition?.type === "i16";
}

function refuseUnmarkedUtf16(bytes: Uint8Array, { encoding }: TextSettings): void {
  const text = unmarkedUtf16(bytes);
  if (text === undefined || !maySpell(text, encoding)) return;
  if (!isSurelyText(text) && !unlessRefused(() => textBytes(text, encoding, "js", unfilledBytes))) return;
  throw new BlobError("BAD_INPUT", "The bytes look like text in UTF-16 without a byte-order mark.", {
    option: "guard",
    cure: "Pass such text as a string. For raw numbers, pass guard: false.",
  });
}

/** Bytes that are too many to be read as text are judged by this many of their first. */
const TELLING_START = 64 * 1024;

/** The bytes that some bytes spell, if they are wholly valid text; else the bytes themselves. */
function spelledBytes(bytes: Uint8Array, { encoding, backend, guard }: TextSettings, room: Room): Uint8Array {
  const isTooLong = bytes.length > MAX_TEXT;
  const text = textInBytes(isTooLong ? bytes.subarray(0, TELLING_START) : bytes);
  if (text === undefined || !maySpell(text, encoding)) return bytes;
  if (isTooLong) {
    if (PRINTABLE.test(text)) checkLimit("The text's size in bytes", bytes.length, MAX_TEXT);
    return bytes;
  }
  try {
    return textBytes(text, encoding, backend, room);
  } catch (error) {
    if ((error as BlobError).code === "BAD_TEXT" && !(guard && isSurelyText(text))) return bytes;
    throw error;
  }
}

const SHORTEST_SURE_TEXT = 16;

/**
 * The bytes of a cell that may be raw numbers although it looks like text: a few bytes are digits by chance. No longer
 * cell may be, since base64 of 768 floats has the size of 1,024 raw ones.
 */
export function rawReading(cell: unknown, encoding: TextEncoding | undefined): Uint8Array | undefined {
  const bytes = mayHoldText(encoding) ? storedBytes(cell) : undefined;
  if (!bytes || bytes.length >= SHORTEST_SURE_TEXT) return undefined;
  return (textInBytes(bytes) ?? unmarkedUtf16(bytes)) === undefined ? undefined : bytes;
}

export const LONGEST_LOAN = 64 * 1024;
let loan: Uint8Array | undefined;

/** Room for bytes that are used up before any other code runs. It saves an allocation for each row of text. */
export function borrowBytes(size: number): Uint8Array {
  if (size > LONGEST_LOAN) return unfilledBytes(size);
  if (loan?.length !== size) loan = bufferView(loan?.buffer ?? new ArrayBuffer(LONGEST_LOAN), 0, size);
  return loan;
}
