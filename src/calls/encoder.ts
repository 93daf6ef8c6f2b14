// What every encoding call shares.

import { bytesOf, checkAttached, elementOfArray, newBytes, roomIn } from "../core/arrays.js";
import { BYTE, type Element } from "../core/elements.js";
import { BlobError, describe, mistake, wholeNumber } from "../core/errors.js";
import { checkLimit, MAX_BYTES } from "../core/limits.js";
import { readOptions, refuseOptions, type Settings } from "../core/options.js";
import { cannotEncode } from "../core/out-of-range.js";
import type { EncodeOptions, NumberArray, Values } from "../core/types.js";
import { planFor, WRITING } from "../engine/plan.js";
import { run } from "../engine/run.js";
import type { FormatDefinition } from "../formats/definition.js";
import { countOf } from "../formats/header.js";
import { eachTypedPart } from "../input/values.js";

export function readEncodeOptions(options: EncodeOptions | undefined): Settings & { into: Uint8Array | undefined } {
  const settings = readOptions(options);
  if (settings.stride || settings.encoding) refuseOptions("Encoding", options, ["stride", "encoding"]);
  const { into } = settings;
  if (into !== undefined && elementOfArray(into)?.type !== BYTE.type) throw mistake("into", "a Uint8Array", into);
  return settings as Settings & { into: Uint8Array | undefined };
}

/** One blob, written to the array that `room` gives for its size. */
export function encodeBlob(values: Values, definition: FormatDefinition, settings: Settings, room: Room): Uint8Array {
  const count = countValues(values);
  if (count !== (settings.length ?? count)) {
    throw new BlobError("BAD_LENGTH", `Found ${count} values, but length is ${settings.length}.`);
  }
  const shape = settings.shape === undefined ? undefined : readShape(settings.shape, count, definition);
  const { element, head, tail, finish } = definition.write(count, shape);
  const start = head?.length ?? 0;
  const end = start + Math.ceil(count * element.size);
  const blob = room(end + (tail?.length ?? 0));
  writeValues(values, element, settings, blob, start);
  // The header goes last, because `into` may overlap the values.
  if (head) blob.set(head);
  if (tail) blob.set(tail, end);
  finish?.(blob);
  return blob;
}

export type Room = (size: number) => Uint8Array;

/** `into` from its byte `start`, or else a new array. */
export function roomFor(into: Uint8Array | undefined, start = 0): Room {
  if (!into) return newBytes;
  return start === 0 ? (size) => roomIn(into, size) : (size) => roomIn(into, start + size).subarray(start);
}

function readShape(given: unknown, count: number, { name, dimensions }: FormatDefinition): number[] {
  if (!Array.isArray(given)) throw mistake("shape", "an array of dimensions", given);
  const shape = Array.from(given, (dimension) => wholeNumber("A dimension", dimension));
  if (dimensions) checkLimit(`The number of dimensions in ${name}`, shape.length, dimensions);
  else if (shape.length !== 1) throw mistake("shape", `one dimension for ${name}`, shape.length, RangeError);
  if (countOf(shape) !== count) throw new BlobError("BAD_LENGTH", `Found ${count} values, but shape is [${shape}].`);
  return shape;
}

function countValues(values: unknown): number {
  if (Array.isArray(values)) return values.length;
  const element = elementOfArray(values);
  if (!element) {
    throw new BlobError("BAD_INPUT", `Expected a typed array, or an array of numbers; got ${describe(values)}.`);
  }
  const { length } = values as NumberArray;
  if (length === 0) checkAttached(values as NumberArray);
  checkLimit("The values' size in bytes", length * element.size, MAX_BYTES);
  return length;
}

function writeValues(values: Values, to: Element, settings: Settings, target: Uint8Array, at: number): void {
  const write = (part: NumberArray, from: Element, first: number): void => {
    const count = part.length;
    const source = from.type === "f16" ? bytesOf(part) : part;
    const plan = planFor(WRITING, from, to, settings);
    const done = run(plan, settings.backend, source, target, at + first * to.size, count);
    if (done < count) throw cannotEncode(values[first + done], to, settings.scaled, first + done);
  };
  if (Array.isArray(values)) eachTypedPart(values, to, settings, write);
  else write(values as NumberArray, elementOfArray(values) as Element, 0);
}
