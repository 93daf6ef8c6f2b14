// What `vector_send` and `halfvec_send` give. All big-endian:
//
//   uint16 dimensions | uint16 0 | the values
import { type Element, elementOf } from "../core/elements.js";
import { BlobError, oneOf } from "../core/errors.js";
import { checkLimit } from "../core/limits.js";
import type { FormatObject, OwnLayout } from "../core/types.js";
import type { FormatDefinition } from "./definition.js";
import { badHeader, need, valuesAt, wrongType } from "./header.js";

const MAX_DIMENSIONS = 16_000;

const finiteElements: Record<string, Element> = {};

/**
 * The format of a pgvector `vector` (f32) or `halfvec` (f16) in binary form. For its text form, use `numberList`.
 *
 * @throws {TypeError} For another `type`.
 * @throws {BlobError} In use: `BAD_HEADER` for a bad header or the other type, and `BAD_LENGTH` for a truncated vector.
 * As the server does, encoding refuses NaN and infinity (`OUT_OF_RANGE`), no values (`BAD_LENGTH`) and over 16,000
 * values (`TOO_LARGE`).
 * @example
 * codec(pgvector("f32")).decode("\\x000200003f000000c0000000"); // → Float32Array [0.5, -2]
 */
export function pgvector<Type extends "f32" | "f16">(type: Type): FormatObject<Type> & OwnLayout {
  const name = `pgvector("${oneOf("pgvector's type", type, ["f32", "f16"])}")`;
  const element = elementOf(type, "be");
  finiteElements[type] ??= { ...element, name, wrapping: { kind: "finite", inner: elementOf(type) } };
  const definition: FormatDefinition<Type> = {
    kind: "headed",
    family: "pgvector",
    name,
    type,
    element,

    read(bytes, { converting = false }) {
      need("vector", bytes, 4);
      const count = 256 * bytes[0] + bytes[1];
      if (bytes[2] !== 0 || bytes[3] !== 0) throw badHeader(name, "its reserved word is not 0", 2);
      if (count === 0 || count > MAX_DIMENSIONS) throw badHeader(name, `it claims ${count} dimensions`, 0);
      // The header does not name the type. Only the length tells the two apart.
      const size = (bytes.length - 4) / count;
      // So a halfvec looks like a vector that was cut in half, and is never converted.
      if (type === "f32" && size === 2)
        throw badHeader(name, 'it holds f16 values, not f32, or was cut. Use pgvector("f16")', 0);
      const found = size === 4 ? "f32" : type;
      if (found !== type && !converting) throw wrongType("pgvector", type, found, 0, "by size");
      return valuesAt("vector", bytes, elementOf(found, "be"), 4, count);
    },

    write(count) {
      if (count === 0) throw new BlobError("BAD_LENGTH", "pgvector has no empty vector. Store NULL instead.");
      checkLimit("The number of values in a pgvector", count, MAX_DIMENSIONS);
      return { element: finiteElements[type], head: Uint8Array.of(count >> 8, count, 0, 0) };
    },
  };
  return definition;
}
