// A whole NumPy file:
//
//   93 "NUMPY" | major, minor | header length, little-endian: uint16 in version 1, else uint32
//   {'descr': '<f8', 'fortran_order': False, 'shape': (3,), } padded with spaces, and a newline | the values
import { latin1, newBytes } from "../core/arrays.js";
import { ELEMENTS, type Element } from "../core/elements.js";
import { describe, oneOf } from "../core/errors.js";
import { checkLimit } from "../core/limits.js";
import type { ByteOrder, FormatObject } from "../core/types.js";
import { copyStrided } from "../engine/strided.js";
import type { FormatDefinition, Layout } from "./definition.js";
import { badHeader, checkType, countOf, need, valuesAt } from "./header.js";

type Wide = "u16" | "i16" | "u32" | "i32" | "u64" | "i64" | "f16" | "f32" | "f64";

const TYPES = ["u8", "i8", "u16", "i16", "u32", "i32", "u64", "i64", "f16", "f32", "f64"];
const MAGIC = "\x93NUMPY";
/** NumPy's own limits. */
const MAX_HEADER = 10_000;
const MAX_DIMENSIONS = 64;
const KIND = "a .npy array";

/**
 * A NumPy `.npy` array in either byte order. Values come out row-major, also from Fortran order.
 * It is written little-endian unless the type says otherwise, as in `npy("f64be")`.
 */
export function npy<Type extends "u8" | "i8" | Wide>(type: Type): FormatObject<Type>;
/** A NumPy `.npy` array that is read in either byte order, and written in the one given. */
export function npy<Type extends Wide>(type: `${Type}${ByteOrder}`): FormatObject<Type>;
export function npy(spelled: string): FormatDefinition {
  const type = oneOf("npy's type", ELEMENTS.get(spelled)?.type ?? spelled, TYPES);
  const name = `npy("${spelled}")`;
  const element = (ELEMENTS.get(spelled) ?? ELEMENTS.get(`${type}le`)) as Element;
  let written: { shape: string; head: Uint8Array } | undefined;
  return {
    name,
    type: element.type,
    element,
    dimensions: MAX_DIMENSIONS,
    read: (bytes, { converting = false }) => read(name, type, bytes, converting),
    write(count, shape = [count]) {
      if (written?.shape !== shape.join()) written = { shape: shape.join(), head: writeHeader(element, shape) };
      return { element, head: written.head };
    },
  };
}

interface Header {
  readonly element: Element;
  readonly shape: readonly number[];
  readonly fortran: boolean;
}

interface Known {
  readonly bytes: Uint8Array;
  readonly header: Header;
  readonly count: number;
}

/** The rows of a column mostly repeat one header, and comparing it is far quicker than parsing it. */
let latest: Known | undefined;

function repeats(bytes: Uint8Array, known: Uint8Array): boolean {
  const { length } = known;
  if (bytes.length < length) return false;
  let differences = 0;
  for (let at = 0; at < length; at++) differences |= bytes[at] ^ known[at];
  return differences === 0;
}

function read(name: string, asked: string, blob: Uint8Array, converting: boolean): Layout {
  if (!latest || !repeats(blob, latest.bytes)) latest = readHeader(blob);
  const { element, shape, fortran } = latest.header;
  checkType(name, asked, element.type, converting, 8);
  const { bytes, count, start } = valuesAt(".npy array", blob, element, latest.bytes.length, latest.count);
  const transposed = fortran && count > 0 && shape.filter((size) => size > 1).length > 1;
  if (transposed) return { element, bytes: toRowMajor(bytes, shape, element.size), count, shape };
  return { element, bytes, count, start, shape };
}

function readHeader(bytes: Uint8Array): Known {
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
  const header = parseHeader(latin1(bytes.subarray(headerStart, start)), headerStart);
  return { bytes: new Uint8Array(bytes.subarray(0, start)), header, count: countOf(header.shape) };
}

const ENTRY = /\s*(['"])(\w+)\1\s*:\s*('[^']*'|"[^"]*"|True|False|\([^()]*\))\s*(?:,|(?=\}))/y;
/** Python 2 writes `3L`. */
const TUPLE = /^\(((\d+L?,)+(\d+L?)?)?\)$/;

/** The header is a Python literal, with exactly three keys in any order. */
function parseHeader(text: string, offset: number): Header {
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

/** In Fortran order the first index varies fastest. The copy goes in runs along the longest axis. */
function toRowMajor(source: Uint8Array, shape: readonly number[], size: number): Uint8Array {
  const target = newBytes(source.length);
  const axes = shape
    .map((length, axis) => ({
      length,
      from: size * countOf(shape.slice(0, axis)),
      to: size * countOf(shape.slice(axis + 1)),
    }))
    .sort((a, b) => a.length - b.length);
  const walk = (depth: number, sourceAt: number, targetAt: number): void => {
    const { length, from, to } = axes[depth];
    if (depth === axes.length - 1)
      copyStrided(source.subarray(sourceAt), from, target.subarray(targetAt), to, size, length);
    else for (let index = 0; index < length; index++) walk(depth + 1, sourceAt + index * from, targetAt + index * to);
  };
  walk(0, 0, 0);
  return target;
}

/** Byte for byte what NumPy writes: room for the first dimension to grow to 21 digits, and data at a multiple of 64. */
function writeHeader({ type, size, order }: Element, shape: readonly number[]): Uint8Array {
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
