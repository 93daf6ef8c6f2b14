// The objects that drivers and JSON make of bytes.
import { newBytes, tagOf } from "../core/arrays.js";
import { binaryBytes } from "../core/binary.js";
import { BYTE, type Element, FLOAT64 } from "../core/elements.js";
import { BlobError, describe, type Finding, withFinding } from "../core/errors.js";
import { MAX_LIST } from "../core/limits.js";
import { type FormatDefinition, familyOf, isHeadless } from "../formats/definition.js";
import { adviseList, areWithin, type Items, mayBeBytes } from "./lists.js";

const BSON_VECTOR = 9;

/** The bytes of a known shape, or `undefined`. `definition` is the format that they are meant for. */
export function shapedBytes(value: unknown, definition?: FormatDefinition): Uint8Array | undefined {
  if (Array.isArray(value)) return listedBytes(value, value.length, definition);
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
  if (keys[0] === "0" && keys.at(-1) === `${keys.length - 1}`)
    return listedBytes(value as unknown[], keys.length, definition);
  return undefined;
}

function bsonHeader(code = 0): BlobError {
  const type = { 39: "f32", 3: "i8", 16: "bit" }[code];
  const suggestion = type ? { format: `bsonVector("${type}")` } : undefined;
  return new BlobError("BAD_INPUT", "A BSON Binary of subtype 9 has a header.", { suggestion });
}

function listedBytes(list: ArrayLike<unknown>, length: number, definition?: FormatDefinition): Uint8Array {
  const bytes = newBytes(length);
  for (let index = 0; index < length; index++) {
    const byte = list[index];
    if (typeof byte !== "number" || (byte & 255) !== byte) {
      const error = new BlobError("BAD_INPUT", `Item ${index} is ${describe(byte)}, not a byte.`, { index });
      throw withFinding(error, diagnoseList(list, definition));
    }
    bytes[index] = byte;
  }
  return bytes;
}

function diagnoseList(list: ArrayLike<unknown>, definition?: FormatDefinition): Finding | undefined {
  if (list.length > MAX_LIST) return undefined;
  const items = Object.values(list);
  if (items.some(binaryBytes)) return { sign: "This is a row or a column: pass one cell." };
  if (definition?.element.record || !items.every((item) => typeof item === "number" || item === null)) return undefined;
  const { element = FLOAT64 } = definition ?? {};
  const spelled = Array.isArray(list) ? "list" : "Object.values(cell)";
  const advised = (doubted: boolean, other?: string): Finding => {
    const advice = adviseList(items, element, {}, doubted || !definition || hasUnsafeInteger(items, element));
    return { ...advice, cure: [advice.cure, other].filter(Boolean).join(" ") || undefined };
  };
  if (familyOf(definition) === "postgresArray") return advised(false, "For the bytes, select array_send(column).");
  if (mayBeBytes(items)) return advised(true, `If signed bytes, pass Int8Array.from(${spelled}).`);
  const mayBeRegisters = !definition || (element.size > 2 && (2 * items.length) % element.size === 0);
  if (mayBeRegisters && areWithin(items, 0, 2 ** 16))
    return advised(true, `If 16-bit registers, pass encode(${spelled}, "u16be").`);
  return advised(false);
}

/** Such a JS number may have been rounded already, so no list of integers takes it. */
const hasUnsafeInteger = (items: Items, { float }: Element): boolean =>
  !float && items.some((item) => Math.abs(item ?? 0) > Number.MAX_SAFE_INTEGER);

/** What to do with something that is no blob, or an empty string. */
export function shapeCure(value: unknown): string {
  const object = Object(value) as Record<string, unknown>;
  if (typeof object.then === "function") return " Await it first.";
  const method = ["toUint8Array", "getData", "arrayBuffer"].find((name) => typeof object[name] === "function");
  if (method) return ` ${method === "toUint8Array" ? "Call" : "Await"} its ${method}() first.`;
  const keys = tagOf(value) === "Object" ? Object.keys(object).slice(0, 20) : [];
  return keys.length > 0 ? ` If it is a row, pass one of its cells: ${keys.map(describe).join(", ")}.` : "";
}
