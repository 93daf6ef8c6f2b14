// Numbers written out as text, such as `[1.5,-2]`, `{1.5,-2}` or lines of CSV. parser.ts has the grammar.
import { type Element, elementOf } from "../../core/elements.js";
import { BlobError, mistake, oneOf } from "../../core/errors.js";
import type { TextFormat } from "../../core/types.js";
import { charsetOf, readLoosely } from "../../core/unicode.js";
import type { Envelope, ListFormat } from "../definition.js";
import { readParsed } from "./parsed.js";
import { ListParser, MAX_NESTING } from "./parser.js";
import { writeList } from "./writer.js";

const TYPES = ["f64", "f32", "i8", "u8", "i16", "u16", "i32", "u32", "i64", "u64"] as const;

/**
 * A format of numbers as text: JSON, CSV, a Postgres array or a pgvector value. A cell is a string, its bytes, or an
 * array that a driver has parsed already. Each number is rounded once, straight to `type`. It writes JSON, which a
 * codec gives as a string.
 *
 * @throws {TypeError} If `type` has no typed array of its own.
 * @throws {BlobError} In use: `BAD_TEXT` for a text that is no list, `BAD_INPUT` for an array that is ragged or holds
 * other things, `OUT_OF_RANGE` for a number that `type` cannot hold, `NULL_ELEMENT` for a null without `nulls: "nan"`,
 * or `TOO_LARGE`.
 * @example
 * const embedding = codec(numberList("f32"));
 * embedding.decode("[0.5, -2]"); // → Float32Array [0.5, -2]
 * embedding.encode([0.1, -2]); // → "[0.1,-2]"
 */
export function numberList<Type extends "f64" | "f32" | "i8" | "u8" | "i16" | "u16" | "i32" | "u32" | "i64" | "u64">(
  type: Type,
): TextFormat<Type> {
  const element = elementOf(oneOf("numberList's type", type, TYPES));
  const definition: ListFormat<Type> = {
    kind: "list",
    name: `numberList("${type}")`,
    type,
    element,
    dimensions: MAX_NESTING,
    read: (bytes, context) => new ListParser(element, context).parse(textOf(bytes)),
    readCell: (cell, context) =>
      typeof cell === "string" ? new ListParser(element, context).parse(cell) : readParsed(cell, element),
    parser: (context) => new ListParser(element, context),
    write: (count, shape = [count]) => envelope(element, count, shape),
  };
  return definition;
}

function envelope(element: Element, count: number, shape: readonly number[]): Envelope {
  if (shape.length === 0) throw mistake("shape", "at least one dimension for a list", "[]", RangeError);
  return { element, wrap: (blob) => writeList(new element.Natural(blob.buffer, blob.byteOffset, count), shape) };
}

/** A list is all ASCII, so other characters matter only to the error. */
function textOf(bytes: Uint8Array): string {
  const charset = charsetOf(bytes);
  if (charset === "utf-8" || bytes.length % 2 === 0) return readLoosely(bytes, charset);
  const fault = "The UTF-16 text ends in half a character. It may be truncated.";
  throw new BlobError("BAD_TEXT", fault, { offset: Math.floor(bytes.length / 2) });
}
