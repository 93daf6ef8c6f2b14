// The objects that drivers and JSON make of bytes.
import { newBytes, tagOf } from "../core/arrays.js";
import { binaryBytes } from "../core/binary.js";
import { BYTE } from "../core/elements.js";
import { BlobError, describe } from "../core/errors.js";
import { type FormatDefinition, isHeadless } from "../formats/definition.js";

const BSON_VECTOR = 9;

/** The bytes of a known shape, or `undefined`. `definition` is the format that they are meant for. */
export function shapedBytes(value: unknown, definition?: FormatDefinition): Uint8Array | undefined {
  if (Array.isArray(value)) return listedBytes(value, value.length);
  if (typeof value !== "object" || value === null) return undefined;
  const { type, data, buffer, position, bytes, sub_type } = value as Record<string, unknown>;
  // A Buffer that went through JSON.
  if (type === "Buffer" && Array.isArray(data)) return listedBytes(data, data.length);
  // BSON's Binary, whose buffer can be longer than its contents.
  if (Number.isInteger(position)) {
    const whole = binaryBytes(buffer);
    const part = whole?.length === position ? whole : whole?.subarray(0, position as number);
    if (sub_type === BSON_VECTOR && definition && isHeadless(definition) && definition.element !== BYTE)
      throw bsonHeader(part?.[0]);
    return part?.length === position ? part : undefined;
  }
  // DuckDB's blob value.
  if (bytes !== undefined) return binaryBytes(bytes);
  // A Uint8Array that went through JSON. `{}` is not one: JSON makes that of any ArrayBuffer too.
  const keys = tagOf(value) === "Object" ? Object.keys(value) : [];
  if (keys[0] === "0" && keys.at(-1) === `${keys.length - 1}`) return listedBytes(value as unknown[], keys.length);
  return undefined;
}

function bsonHeader(code = 0): BlobError {
  const type = { 39: "f32", 3: "i8", 16: "bit" }[code];
  const suggestion = type ? { format: `bsonVector("${type}")` } : undefined;
  return new BlobError("BAD_INPUT", "A BSON Binary of subtype 9 has a header.", { suggestion });
}

function listedBytes(list: ArrayLike<unknown>, length: number): Uint8Array {
  const bytes = newBytes(length);
  for (let index = 0; index < length; index++) {
    const byte = list[index];
    if (typeof byte !== "number" || (byte & 255) !== byte) {
      throw new BlobError("BAD_INPUT", `Item ${index} is ${describe(byte)}, not a byte.`, { index });
    }
    bytes[index] = byte;
  }
  return bytes;
}
