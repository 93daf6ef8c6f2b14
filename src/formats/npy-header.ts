// The start of a NumPy file:
//
//   93 "NUMPY" | major, minor | header length, little-endian: uint16 in version 1, else uint32
//   {'descr': '<f8', 'fortran_order': False, 'shape': (3,), } padded with spaces, and a newline
import { latin1 } from "../core/arrays.js";
import { ELEMENTS, type Element } from "../core/elements.js";
import { describe } from "../core/errors.js";
import { checkLimit } from "../core/limits.js";
import { badHeader, countOf, int32At, need } from "./header.js";

const MAGIC = "\x93NUMPY";
/** NumPy's own limits. */
const MAX_HEADER = 10_000;
export const MAX_DIMENSIONS = 64;
const KIND = "a .npy array";

export interface Header {
  readonly element: Element;
  readonly fortran: boolean;
  readonly shape: readonly number[];
  /** Where the values start. */
  readonly start: number;
}

/** The rows of a column mostly differ only in their shape, which NumPy writes last. `opening` is all before that. */
let latest: { readonly opening: Uint8Array; readonly header: Header } | undefined;

export function readHeader(bytes: Uint8Array): Header {
  if (latest && bytes.length >= latest.header.start && opensWith(bytes, latest.opening)) {
    const { element, fortran, start } = latest.header;
    const shape = plainShape(bytes, latest.opening.length, start);
    if (shape) return { element, fortran, shape, start };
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
  checkLimit("The length of the .npy header", headerLength, MAX_HEADER);
  return { ...parseHeader(latin1(bytes.subarray(headerStart, start)), headerStart), start };
}

const ENTRY = /\s*(['"])(\w+)\1\s*:\s*('[^']*'|"[^"]*"|True|False|\([^()]*\))\s*(?:,|(?=\}))/y;
/** Python 2 writes `3L`. */
const TUPLE = /^\(((\d+L?,)+(\d+L?)?)?\)$/;

/** The header is a Python literal, with exactly three keys in any order. */
function parseHeader(text: string, offset: number): Omit<Header, "start"> {
  const fault = (what: string) => badHeader(KIND, what, offset);
  if (/descr['"]\s*:\s*\[/.test(text)) throw fault("it holds records, not numbers");
  const entries = new Map<string, string>();
  let found = 0;
  let end = /^\s*\{/.exec(text)?.[0].length ?? text.length;
  ENTRY.lastIndex = end;
  for (let entry = ENTRY.exec(text); entry; entry = ENTRY.exec(text), found++) {
    entries.set(entry[2], entry[3]);
    end = ENTRY.lastIndex;
  }
  const [descr = "", order = "", tuple = ""] = ["descr", "fortran_order", "shape"].map((key) => entries.get(key));
  const sizes = tuple.replace(/\s*([(,)])\s*/g, "$1");
  const whole = found === 3 && text.slice(end).trim() === "}";
  if (!whole || !/^['"]/.test(descr) || !/^[TF]/.test(order) || !TUPLE.test(sizes)) {
    throw fault(`its header ${describe(text)} is not a dictionary of descr, fortran_order and shape`);
  }

  const [, mark, kind, size] = /^.([<>|=]?)([uif])([1248]).$/.exec(descr) ?? [];
  const element = ELEMENTS.get(`${kind}${8 * Number(size)}${size === "1" ? "" : { "<": "le", ">": "be" }[mark]}`);
  if (!element) throw fault(`its type is ${descr}, not an integer or a float of up to 8 bytes in a stated order`);
  const shape = sizes.match(/\d+/g)?.map(Number) ?? [];
  checkLimit("The number of dimensions in the .npy array", shape.length, MAX_DIMENSIONS);
  if (!shape.every(Number.isSafeInteger)) throw fault(`its shape is ${describe(sizes)}`);
  return { element, shape, fortran: order === "True" };
}

/** Byte for byte what NumPy writes: room for the first dimension to grow to 21 digits, and data at a multiple of 64. */
export function writeHeader({ type, size, order }: Element, shape: readonly number[]): Uint8Array {
  // NumPy multiplies the other dimensions even where one is 0.
  checkLimit("The product of the dimensions", countOf(shape.filter(Boolean)), Number.MAX_SAFE_INTEGER);
  const descr = `${size === 1 ? "|" : order === "le" ? "<" : ">"}${type[0]}${size}`;
  const tuple = `(${shape.join(", ")}${shape.length === 1 ? "," : ""})`;
  const growth = " ".repeat(shape.length > 0 ? 21 - `${shape[0]}`.length : 0);
  const dictionary = `{'descr': '${descr}', 'fortran_order': False, 'shape': ${tuple}, }${growth}`;
  const header = `${dictionary}${" ".repeat(64 - ((dictionary.length + 11) % 64))}\n`;
  const text = `${MAGIC}\x01\x00${String.fromCharCode(header.length & 255, header.length >> 8)}${header}`;
  const head = new Uint8Array(text.length);
  for (let at = 0; at < head.length; at++) head[at] = text.charCodeAt(at);
  return head;
}
