// The payload of a BSON Binary of subtype 9:
//
//   uint8 element type | uint8 bits of padding in the last byte | the values, little-endian; bits highest first
import { type Element, elementOf } from "../core/elements.js";
import { BlobError, oneOf } from "../core/errors.js";
import type { FormatObject, OwnLayout } from "../core/types.js";
import { UNWRAPPING } from "../engine/wrapping-steps.js";
import { bitField } from "./bit-field.js";
import type { FormatDefinition } from "./definition.js";
import { badHeader, hexByte, need, valuesAt, wrongType } from "./header.js";

const CODES = { f32: 0x27, i8: 0x03, bit: 0x10 };

type VectorType = keyof typeof CODES;
const TYPES = Object.keys(CODES) as VectorType[];

function elementFor(type: VectorType): Element {
  return type === "bit" ? bitField(1, "msb", false) : elementOf(type, "le");
}

/**
 * The format of a MongoDB vector: the payload of a BSON Binary of subtype 9. Bits decode to a `Uint8Array` of 0 and 1.
 *
 * @throws {TypeError} For another `type`.
 * @throws {BlobError} In use: `BAD_HEADER` for another element type or bad padding, or `BAD_LENGTH` for a truncated
 * vector.
 * @example
 * codec(bsonVector("i8")).decode(Uint8Array.of(3, 0, 1, 255)); // → Int8Array [1, -1]
 */
export function bsonVector<Type extends "f32" | "i8" | "bit">(
  type: Type,
): FormatObject<Type extends "bit" ? "u8" : Type> & OwnLayout;
export function bsonVector(type: VectorType): FormatDefinition {
  const name = `bsonVector("${oneOf("bsonVector's type", type, TYPES)}")`;
  const element = elementFor(type);
  return {
    kind: "headed",
    name,
    type: element.type,
    element,
    reading: UNWRAPPING,

    read(bytes, { converting = false }) {
      need("BSON vector", bytes, 2);
      const { 0: code, 1: padding, length } = bytes;
      const found = TYPES.find((known) => CODES[known] === code);
      if (!found) throw badHeader(name, `its element type is ${hexByte(code)}, not 27, 03 or 10`, 0);
      if (found !== type && !converting) throw wrongType("bsonVector", type, found, 0, "by header");
      if (padding > (found === "bit" && length > 2 ? 7 : 0))
        throw badHeader(name, `it claims ${padding} bits of padding`, 1);
      if (bytes[length - 1] & ((1 << padding) - 1)) {
        throw new BlobError("BAD_HEADER", `The vector's ${padding} bits of padding are not zero.`, {
          offset: length - 1,
        });
      }
      const stored = elementFor(found);
      return valuesAt("BSON vector", bytes, stored, 2, Math.floor((length - 2) / stored.size) - padding);
    },

    write: (count) => ({ element, head: Uint8Array.of(CODES[type], type === "bit" ? -count & 7 : 0) }),
  };
}
