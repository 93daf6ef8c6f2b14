// A blob of even length is bare float32. One of odd length ends in a byte that names its type:
//
//   the values, little-endian | uint8 type
import { elementOf } from "../core/elements.js";
import { BlobError, oneOf } from "../core/errors.js";
import { checkLimit } from "../core/limits.js";
import type { FormatObject, OwnLayout } from "../core/types.js";
import type { FormatDefinition } from "./definition.js";
import { badHeader, hexByte, valuesAt, wrongType } from "./header.js";

const CODES = { f32: 1, f64: 2, f16: 5, bf16: 6 };
const OTHER_TYPES: Record<number, string> = { 3: "F1BIT_BLOB", 4: "F8_BLOB" };
const MAX_DIMENSIONS = 65_536;

const TYPES = Object.keys(CODES) as (keyof typeof CODES)[];

/**
 * The format of a libSQL or Turso `F64_BLOB`, `F32_BLOB`, `F16_BLOB` or `FB16_BLOB`.
 *
 * @throws {TypeError} For another `type`.
 * @throws {BlobError} In use: `BAD_HEADER` for another element type or a missing type byte, `BAD_LENGTH` for a truncated
 * vector, or `TOO_LARGE` for encoding over 65,536 values.
 * @example
 * const rows = db.prepare("select vector64('[0.5, -2]') as vector").all();
 * decodeRows(rows, { vector: libsqlVector("f64") }).vector.at(0); // → Float64Array [0.5, -2]
 */
export function libsqlVector<Type extends "f64" | "f32" | "f16" | "bf16">(type: Type): FormatObject<Type> & OwnLayout {
  const name = `libsqlVector("${oneOf("libsqlVector's type", type, TYPES)}")`;
  const element = elementOf(type, "le");
  const definition: FormatDefinition<Type> = {
    kind: "headless",
    name,
    type,
    element,

    read(bytes, { converting = false }) {
      const tail = bytes.length % 2;
      const end = bytes.length - tail;
      if (!tail && type !== "f32") throw noTypeByte(type, end);
      const code = tail ? bytes[end] : CODES.f32;
      const found = TYPES.find((known) => CODES[known] === code);
      if (!found) {
        const other = OTHER_TYPES[code];
        throw badHeader(
          name,
          other ? `it is an ${other}; select vector32(column)` : `its type byte is ${hexByte(code)}`,
          end,
        );
      }
      if (found !== type && !converting) throw wrongType("libsqlVector", type, found, end, "by size");
      const stored = elementOf(found, "le");
      return valuesAt("libSQL vector", bytes, stored, 0, Math.floor(end / stored.size), tail);
    },

    write(count) {
      checkLimit("The number of values in a libSQL vector", count, MAX_DIMENSIONS);
      return { element, tail: type === "f32" ? undefined : Uint8Array.of(CODES[type]) };
    },
  };
  return definition;
}

/** Nothing tells an `F32_BLOB` from bare values of another type, or from a vector that is cut. */
function noTypeByte(type: string, offset: number): BlobError {
  return new BlobError("BAD_HEADER", `The blob does not end in the type byte of an ${type} vector.`, {
    offset,
    cure: `If it is an F32_BLOB, use libsqlVector("f32"). If it is bare ${type} values, use "${type}le".`,
  });
}
