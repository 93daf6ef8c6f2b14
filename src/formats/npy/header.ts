// The start of a NumPy file:
//
//   93 "NUMPY" | major, minor | header length, little-endian: uint16 in version 1, else uint32
//   {'descr': '<f8', 'fortran_order': False, 'shape': (3,), } padded with spaces, and a newline
import { latin1 } from "../../core/arrays.js";
import { describe } from "../../core/errors.js";
import { checkLimit } from "../../core/limits.js";
import { readStrictly, writeUtf8 } from "../../core/unicode.js";
import { badHeader, countOf, int32At, need } from "../header.js";
import { type Literal, readLiteral, stringLiteral, Tuple, tupleLiteral } from "./python-literal.js";
import { dimensionsIn, type NumberKind, numberKind, type RecordKind, recordKind, recordText } from "./type.js";

export const MAGIC = "\x93NUMPY";
/** NumPy's own limits. The header's is in characters, which take up to 4 bytes each in version 3. */
const MAX_HEADER = 10_000;
export const MAX_DIMENSIONS = 64;
const KIND = "a .npy array";

/** What a header says of its values. With neither kind, they are of a type that no format reads. */
export interface Contents {
  /** The type as the header spells it. */
  readonly descr: string;
  readonly numbers: NumberKind | undefined;
  readonly records: RecordKind | undefined;
  readonly fortran: boolean;
}

export interface Header {
  readonly contents: Contents;
  readonly shape: readonly number[];
  /** Where the values start. */
  readonly start: number;
}

/** The rows of a column mostly differ only in their shape, which NumPy writes last. `opening` is all before that. */
let latest: { readonly opening: Uint8Array; readonly header: Header } | undefined;

export function readHeader(bytes: Uint8Array): Header {
  if (latest && bytes.length >= latest.header.start && opensWith(bytes, latest.opening)) {
    const { contents, start } = latest.header;
    const shape = plainShape(bytes, latest.opening.length, start);
    if (shape) return { contents, shape, start };
  }
  const header = readWholeHeader(bytes);
  const shapeAt = bytes.lastIndexOf(OPENING_BRACKET, header.start - 1) + 1;
  if (plainShape(bytes, shapeAt, header.start))
    latest = { opening: new Uint8Array(bytes.subarray(0, shapeAt)), header };
  return header;
}

function opensWith(bytes: Uint8Array, opening: Uint8Array): boolean {
  let differences = 0;
  for (let at = 0; at < opening.length; at++) differences |= bytes[at] ^ opening[at];
  return differences === 0;
}

const [NEWLINE, SPACE, OPENING_BRACKET, COMMA, ZERO] = [0x0a, 0x20, 0x28, 0x2c, 0x30];
/** The four bytes `), }`. */
const CLOSING = 0x292c207d;
/** A dimension of no more digits is exact. */
const MOST_DIGITS = 15;

/** The shape, if the header ends just as NumPy writes one: `3, 4), }`, then spaces and a newline. */
function plainShape(bytes: Uint8Array, start: number, end: number): number[] | undefined {
  const shape: number[] = [];
  let at = start;
  while (int32At(bytes, at) !== CLOSING) {
    const first = at;
    let size = 0;
    for (; (bytes[at] ^ ZERO) < 10; at++) size = 10 * size + bytes[at] - ZERO;
    if (at === first || at - first > MOST_DIGITS || shape.push(size) > MAX_DIMENSIONS) return undefined;
    if (bytes[at] === COMMA) at += bytes[at + 1] === SPACE ? 2 : 1;
    // In Python, `(3)` is no tuple.
    else if (shape.length === 1) return undefined;
  }
  let differences = at + 4 < end ? bytes[end - 1] ^ NEWLINE : 1;
  for (at += 4; at < end - 1; at++) differences |= bytes[at] ^ SPACE;
  return differences === 0 ? shape : undefined;
}

function readWholeHeader(bytes: Uint8Array): Header {
  if (!MAGIC.startsWith(latin1(bytes.subarray(0, 6)))) throw badHeader(KIND, "it does not start with \\x93NUMPY", 0);
  need(".npy array", bytes, 12);
  const { 6: major, 7: minor } = bytes;
  if (major < 1 || major > 3 || minor !== 0)
    throw badHeader(KIND, `its version is ${major}.${minor}, not 1.0 to 3.0`, 6);
  const headerStart = major === 1 ? 10 : 12;
  const headerLength = bytes.subarray(8, headerStart).reduceRight((sum, byte) => 256 * sum + byte, 0);
  const start = headerStart + headerLength;
  need(".npy array", bytes, start);
  checkLimit("The size in bytes of the .npy header", headerLength, (major === 3 ? 4 : 1) * MAX_HEADER);
  const codes = bytes.subarray(headerStart, start);
  // Bytes that are not UTF-8 make an empty header.
  const text = major < 3 ? latin1(codes) : (readStrictly(codes, "utf-8") ?? "");
  if (major === 3) checkLimit("The length of the .npy header", [...text].length, MAX_HEADER);
  return { ...parseHeader(text, headerStart), start };
}

/** The header is a Python literal, with exactly three keys in any order. */
function parseHeader(text: string, offset: number): Omit<Header, "start"> {
  const entries = readLiteral(text);
  const [descr, fortran, tuple] = ["descr", "fortran_order", "shape"].map((key) =>
    entries instanceof Map && entries.size === 3 ? entries.get(key) : undefined,
  );
  const shape = dimensionsIn(tuple);
  if (!(typeof descr === "string" || Array.isArray(descr)) || typeof fortran !== "boolean" || !shape) {
    throw badHeader(KIND, `its header ${describe(text)} is not a dictionary of descr, fortran_order and shape`, offset);
  }
  checkLimit("The number of dimensions in the .npy array", shape.length, MAX_DIMENSIONS);
  const [numbers, records] = [numberKind(descr), recordKind(descr)];
  if (!numbers && typeof descr === "string" && !OTHER_TYPES.test(descr)) {
    throw badHeader(KIND, `its type is ${describe(descr)}, which is none of NumPy's in a stated order`, offset);
  }
  return { contents: { descr: spelled(descr), numbers, records, fortran }, shape };
}

/** The text of the format that reads a file, if there is one. */
export function npyFormatOf({ numbers, records }: Contents): string | undefined {
  const argument = numbers ? `"${numbers.name}"` : records && recordText(records);
  return argument && `npy(${argument})`;
}

/** The size of the whole file, if its type is one that a format reads. */
export function npySize({ contents: { numbers, records }, shape, start }: Header): number | undefined {
  const size = numbers ? numbers.parts * numbers.element.size : records?.size;
  return size && start + countOf(shape) * size;
}

/** Texts, objects, raw bytes, dates, durations and long doubles. */
const OTHER_TYPES = /^([<>|][USV]\d+|\|O\d*|[<>][Mm]8(\[\w+\])?|[<>](f12|f16|c24|c32))$/;

function spelled(literal: Literal): string {
  if (literal instanceof Tuple) return tupleLiteral(literal.items.map(spelled));
  if (Array.isArray(literal)) return `[${literal.map(spelled).join(", ")}]`;
  return typeof literal === "string" ? stringLiteral(literal) : `${literal}`;
}

/** Byte for byte what NumPy writes: room for the first dimension to grow to 21 digits, and data at a multiple of 64. */
export function writeHeader(descr: string, shape: readonly number[]): Uint8Array {
  // NumPy multiplies the other dimensions even where one is 0.
  checkLimit("The product of the dimensions", countOf(shape.filter(Boolean)), Number.MAX_SAFE_INTEGER);
  const growth = " ".repeat(shape.length > 0 ? 21 - `${shape[0]}`.length : 0);
  const dictionary = `{'descr': ${descr}, 'fortran_order': False, 'shape': ${tupleLiteral(shape)}, }${growth}`;
  // Version 1 is latin1. Version 3 is UTF-8, and has a wider length.
  const isWide = /[^\0-\xff]/.test(dictionary);
  const codes = isWide ? latin1(writeUtf8(dictionary, false)) : dictionary;
  const start = isWide ? 12 : 10;
  const padding = `${" ".repeat(64 - ((start + codes.length + 1) % 64))}\n`;
  checkLimit("The length of the .npy header", [...dictionary].length + padding.length, MAX_HEADER);
  const header = codes + padding;
  const opening = `${MAGIC}${String.fromCharCode(isWide ? 3 : 1, 0, header.length & 255, header.length >> 8)}`;
  return Uint8Array.from(opening.padEnd(start, "\0") + header, (code) => code.charCodeAt(0));
}
