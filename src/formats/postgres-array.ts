// What `array_send` gives and binary COPY carries. All big-endian:
//
//   int32 dimensions | int32 flags | uint32 element OID | { int32 length, int32 lower bound } a dimension
//   { int32 size, or -1 for NULL; the value } an element, row-major

import { newBytes } from "../core/arrays.js";
import { type Element, elementOf } from "../core/elements.js";
import { badFrame, mistake, oneOf } from "../core/errors.js";
import { checkLimit, MAX_LIST } from "../core/limits.js";
import type { FormatObject, OwnLayout } from "../core/types.js";
import { UNWRAPPING } from "../engine/wrapping-steps.js";
import type { Envelope, FormatDefinition, Layout } from "./definition.js";
import { badHeader, countOf, int32At, need, writeBigEndian, wrongLength, wrongType } from "./header.js";

const OIDS = { f64: 701, f32: 700, i64: 20, i32: 23, i16: 21 };
const OTHER_TYPES: Record<number, string> = { 16: "bool", 17: "bytea", 25: "text", 26: "oid", 1700: "numeric" };
const MAX_DIMENSIONS = 6;
const MAX_ELEMENTS = 134_217_727;
/** The server refuses a message or a value of 1 GiB. */
export const MAX_POSTGRES_VALUE = 2 ** 30 - 2;
const KIND = "a Postgres array";

type ElementType = keyof typeof OIDS;
const TYPES = Object.keys(OIDS) as ElementType[];

const framedElements: Partial<Record<ElementType, Element>> = {};

function framed(type: ElementType): Element {
  const inner = elementOf(type, "be");
  framedElements[type] ??= { ...inner, size: inner.size + 4, wrapping: { kind: "framed", inner } };
  return framedElements[type];
}

/**
 * The format of a PostgreSQL `float8[]`, `float4[]`, `int8[]`, `int4[]` or `int2[]` in binary form. Lower bounds are
 * not kept. For its text form, use `numberList`.
 *
 * @throws {TypeError} For another `type`.
 * @throws {BlobError} In use: `BAD_HEADER` for a bad header or another element type, `BAD_LENGTH` for a truncated
 * array, `NULL_ELEMENT` for a NULL in it without `nulls: "nan"`, or `TOO_LARGE`.
 * @example
 * const readings = codec(postgresArray("i32"));
 * readings.decode(readings.encode([1, -2])); // → Int32Array [1, -2]
 */
export function postgresArray<Type extends "f64" | "f32" | "i64" | "i32" | "i16">(
  type: Type,
): FormatObject<Type> & OwnLayout {
  const name = `postgresArray("${oneOf("postgresArray's type", type, TYPES)}")`;
  const definition: FormatDefinition<Type> = {
    kind: "headed",
    family: "postgresArray",
    name,
    type,
    element: framed(type),
    reading: UNWRAPPING,
    dimensions: MAX_DIMENSIONS,
    read: (bytes, { converting = false }) => read(name, type, bytes, converting),
    write: (count, shape = [count]) => write(type, count, shape),
  };
  return definition;
}

function read(name: string, asked: ElementType, bytes: Uint8Array, converting: boolean): Layout {
  need("Postgres array", bytes, 12);
  const word = (at: number): number => int32At(bytes, at);
  const dimensions = word(0);
  const flags = word(4);
  const oid = word(8) >>> 0;
  if (dimensions < 0 || dimensions > MAX_DIMENSIONS) throw badHeader(KIND, `it claims ${dimensions} dimensions`, 0);
  // The flag says that NULLs may be present. Only the elements' own sizes tell.
  if (flags !== 0 && flags !== 1) throw badHeader(KIND, `its flags are ${flags}, not 0 or 1`, 4);
  const type = TYPES.find((known) => OIDS[known] === oid);
  if (!type) throw badHeader(name, `its elements are ${OTHER_TYPES[oid] ?? `of type ${oid}`}; cast it to float8[]`, 8);
  if (type !== asked && !converting) throw wrongType("postgresArray", asked, type, 8, "by header");

  const start = 12 + 8 * dimensions;
  need("Postgres array", bytes, start);
  const shape = dimensions === 0 ? [0] : [];
  for (let at = 12; at < start; at += 8) {
    if (word(at) < 0 || word(at) + word(at + 4) >= 2 ** 31) throw badHeader(KIND, "its bounds are out of range", at);
    shape.push(word(at));
  }
  const count = countOf(shape);
  const element = framed(type);
  // A NULL makes the array shorter, so at full length the kernel need only confirm each size.
  if (bytes.length === start + count * element.size)
    return { element, bytes: bytes.subarray(start), count, start, shape };
  need("Postgres array", bytes, start + 4 * count);
  return { ...fillNulls(bytes, start, count, elementOf(type, "be")), shape };
}

/** NULLs break the stride, so the values are laid out afresh with zeros in their place. */
function fillNulls(bytes: Uint8Array, start: number, count: number, element: Element): Layout {
  const { size } = element;
  const filled = newBytes(count * size);
  const missing: number[] = [];
  let at = start;
  for (let index = 0; index < count; index++) {
    need("Postgres array", bytes, at + 4);
    const stored = int32At(bytes, at);
    if (stored !== -1 && stored !== size) throw badFrame(index, at);
    at += 4;
    if (stored === -1) checkLimit("The number of NULL elements", missing.push(index), MAX_LIST);
    else for (let byte = 0; byte < size; byte++) filled[index * size + byte] = bytes[at++];
  }
  if (at !== bytes.length) throw wrongLength("Postgres array", `${at} for ${count} values`, bytes.length);
  return { element, bytes: filled, count, missing };
}

function write(type: ElementType, count: number, shape: readonly number[]): Envelope {
  if (shape.length === 0) throw mistake("shape", "at least one dimension for a Postgres array", "[]", RangeError);
  const element = framed(type);
  // The server's own empty array has no dimensions.
  const words = count === 0 ? [0, 0, OIDS[type]] : [shape.length, 0, OIDS[type], ...shape.flatMap((size) => [size, 1])];
  checkLimit("The number of values in a Postgres array", count, MAX_ELEMENTS);
  checkLimit("The size in bytes of a Postgres array", 4 * words.length + count * element.size, MAX_POSTGRES_VALUE);
  const head = new Uint8Array(4 * words.length);
  for (const [index, word] of words.entries()) writeBigEndian(head, 4 * index, 4, word);
  return { element, head };
}
