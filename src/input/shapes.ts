// The objects that drivers and JSON make of bytes.
import { newBytes, tagOf } from "../core/arrays.js";
import { BlobError, describe } from "../core/errors.js";
import { binaryBytes } from "./binary.js";
import { SEND_IT } from "./diagnose.js";

/** The bytes of a known shape, or `undefined`. */
export function shapedBytes(value: unknown): Uint8Array | undefined {
  if (Array.isArray(value)) return listedBytes(value, value.length);
  if (typeof value !== "object" || value === null) return undefined;
  const { type, data, buffer, position, bytes } = value as Record<string, unknown>;
  // A Buffer that went through JSON.
  if (type === "Buffer" && Array.isArray(data)) return listedBytes(data, data.length);
  // BSON's Binary, whose buffer can be longer than its contents.
  if (Number.isInteger(position)) {
    const part = binaryBytes(buffer)?.subarray(0, position as number);
    return part?.length === position ? part : undefined;
  }
  // DuckDB's blob value.
  if (bytes !== undefined) return binaryBytes(bytes);
  // A Uint8Array that went through JSON. `{}` is not one: JSON makes that of any ArrayBuffer too.
  const keys = tagOf(value) === "Object" ? Object.keys(value) : [];
  if (keys[0] === "0" && keys.at(-1) === `${keys.length - 1}`) return listedBytes(value as unknown[], keys.length);
  return undefined;
}

function listedBytes(list: ArrayLike<unknown>, length: number): Uint8Array {
  const bytes = newBytes(length);
  for (let index = 0; index < length; index++) {
    const byte = list[index];
    if (typeof byte !== "number" || (byte & 255) !== byte) {
      const cure = `If these are the values, not their bytes, use Float64Array.from. ${SEND_IT}`;
      throw new BlobError("BAD_INPUT", `Item ${index} is ${describe(byte)}, not a byte. ${cure}`, { index });
    }
    bytes[index] = byte;
  }
  return bytes;
}
