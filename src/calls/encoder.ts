// All that depends only on a format and its options is settled here, once. Every encoding call goes through it.
import { bytesOf, checkAttached, elementOfArray, newBuffer, newBytes, roomIn } from "../core/arrays.js";
import { BYTE, type Element, type RecordJoiner } from "../core/elements.js";
import { BlobError, describe, mistake } from "../core/errors.js";
import { checkLimit, MAX_BYTES } from "../core/limits.js";
import type { Settings } from "../core/options.js";
import { cannotEncode } from "../core/out-of-range.js";
import type { NumberArray, Values } from "../core/types.js";
import { type Mover, moverFor } from "../engine/mover.js";
import { WRITING } from "../engine/wrapping-steps.js";
import type { FormatDefinition } from "../formats/definition.js";
import { countOf, readShape } from "../formats/header.js";
import type { Room } from "../input/to-bytes.js";
import { eachTypedPart } from "../input/values.js";
import { checkRecordOptions } from "./checks.js";
import { describeCall, descriptionOf } from "./description.js";
import { remembering } from "./remember.js";

export class Encoder {
  /** An option of a codec that leaves bytes of the blob unknown. */
  private readonly unwritable: string | false;
  private readonly joiner: RecordJoiner | undefined;
  /** The values of one call after another mostly come in one kind of array. */
  private latest: { from: Element; mover: Mover } | undefined;

  constructor(
    readonly definition: FormatDefinition,
    readonly settings: Settings,
  ) {
    checkRecordOptions(definition, settings, undefined);
    const { stride, offset } = settings;
    this.joiner = definition.element.record?.joiner(settings);
    this.unwritable = stride === undefined ? offset !== undefined && "offset" : "stride";
  }

  /** One blob, written to the array that `room` gives for its size. */
  encode(values: unknown, room: Room): Uint8Array {
    const { definition, settings, joiner } = this;
    if (this.unwritable) throw new TypeError(`Encoding does not take the option ${this.unwritable}.`);
    const from = joiner ? undefined : elementOfArray(values);
    const count = joiner ? joiner.count(values) : countValues(values, from);
    if (count !== (settings.length ?? count)) {
      throw new BlobError(
        "BAD_LENGTH",
        `Found ${count} ${joiner ? "records" : "values"}, but length is ${settings.length}.`,
      );
    }
    const shape = settings.shape === undefined ? undefined : shapeToWrite(settings.shape, count, definition);
    const { element, head, tail, finish, wrap } = definition.write(count, shape);
    const start = head?.length ?? 0;
    const end = start + Math.ceil(count * element.size);
    const blob = (wrap ? newBytes : room)(end + (tail?.length ?? 0));
    if (joiner) joiner.write(values, end - start === blob.length ? blob : blob.subarray(start, end));
    else if (from) this.write(values as NumberArray, from, count, element, blob, start);
    else this.writeList(values as readonly unknown[], element, blob, start);
    // The header goes last, because `into` may overlap the values.
    if (head) blob.set(head);
    if (tail) blob.set(tail, end);
    finish?.(blob);
    if (!wrap) return blob;
    const wrapped = wrap(blob);
    const stored = room(wrapped.length);
    stored.set(wrapped);
    return stored;
  }

  private write(values: NumberArray, from: Element, count: number, to: Element, blob: Uint8Array, at: number): void {
    const done = this.moverOf(from, to).move(from.type === "f16" ? bytesOf(values) : values, blob, at, count);
    if (done < count) throw cannotEncode(values[done], to, this.settings.scaled, done);
  }

  private writeList(values: readonly unknown[], to: Element, blob: Uint8Array, at: number): void {
    eachTypedPart(values, to, this.settings, (part, from, first) => {
      const done = this.moverOf(from, to).move(part, blob, at + first * to.size, part.length);
      if (done < part.length)
        throw cannotEncode((values as Values)[first + done], to, this.settings.scaled, first + done);
    });
  }

  /** A format always writes the same element. */
  moverOf(from: Element, to: Element): Mover {
    if (this.latest?.from !== from) this.latest = { from, mover: moverFor(WRITING, from, to, this.settings) };
    return this.latest.mover;
  }
}

export const encoderFor = /* @__PURE__ */ remembering((format: unknown, options, into) => {
  const { definition, settings } = describeCall(format, options, "Encoding");
  const encoder = new Encoder(definition, settings);
  if (into !== undefined && descriptionOf(format))
    throw new TypeError("A codec makes its own cells, and so takes no into.");
  checkRecordOptions(encoder.definition, encoder.settings, into);
  if (into !== undefined && elementOfArray(into)?.type !== BYTE.type) throw mistake("into", "a Uint8Array", into);
  return encoder;
});

/** `into` from its byte `start`, or else a new Buffer. */
export function roomFor(into: Uint8Array | undefined, start = 0): Room {
  if (!into) return newBuffer;
  return start === 0 ? (size) => roomIn(into, size) : (size) => roomIn(into, start + size).subarray(start);
}

function shapeToWrite(given: unknown, count: number, { name, dimensions }: FormatDefinition): number[] {
  const shape = readShape(given);
  if (dimensions) checkLimit(`The number of dimensions in ${name}`, shape.length, dimensions);
  else if (shape.length !== 1) throw mistake("shape", `one dimension for ${name}`, shape.length, RangeError);
  if (countOf(shape) !== count) throw new BlobError("BAD_LENGTH", `Found ${count} values, but shape is [${shape}].`);
  return shape;
}

function countValues(values: unknown, element: Element | undefined): number {
  if (Array.isArray(values)) return values.length;
  if (!element) {
    throw new BlobError("BAD_INPUT", `Expected a typed array, or an array of numbers; got ${describe(values)}.`);
  }
  const { length } = values as NumberArray;
  if (length === 0) checkAttached(values as NumberArray);
  checkLimit("The values' size in bytes", length * element.size, MAX_BYTES);
  return length;
}
