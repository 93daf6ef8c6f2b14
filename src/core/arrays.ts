// Making and telling apart typed arrays, from any realm.
import { ARRAY_ELEMENTS, BYTE, type Element, elementOf } from "./elements.js";
import { BlobError } from "./errors.js";
import { checkLimit, MAX_BYTES } from "./limits.js";
import { type NodeBuffer, nodeBuffer, runtime } from "./runtime.js";
import type { BindableBytes, Bytes, NumberArray } from "./types.js";

const ELEMENT_BY_TAG = new Map<unknown, Element>([
  ...Array.from(ARRAY_ELEMENTS, ([Type, element]) => [Type.name, element] as const),
  ["Uint8ClampedArray", BYTE],
  ["Float16Array", elementOf("f16")],
]);

/** The element of a typed array, or `undefined` for anything else. */
export function elementOfArray(value: unknown): Element | undefined {
  return ArrayBuffer.isView(value) ? ELEMENT_BY_TAG.get((value as NumberArray)[Symbol.toStringTag]) : undefined;
}

/** From this size, skipping the zero fill saves more than the longer way to the memory costs. */
const SMALLEST_UNFILLED = 4096;

/** An `unfilled` array may hold old memory. Its maker must write all of it before any other code can see it. */
export function newArray(element: Element, length: number, unfilled = false): NumberArray {
  const { Natural } = element;
  const size = length * element.size;
  checkLimit("The result's size in bytes", size, MAX_BYTES);
  try {
    const memory = unfilled && size >= SMALLEST_UNFILLED && nodeBuffer?.allocUnsafeSlow(size).buffer;
    // In a test runner's sandbox, Node's buffers are of another realm.
    return memory instanceof ArrayBuffer ? new Natural(memory, 0) : new Natural(size / Natural.BYTES_PER_ELEMENT);
  } catch {
    throw new BlobError("TOO_LARGE", `There is no memory for a result of ${size} bytes.`);
  }
}

export function unfilledBytes(length: number): Bytes {
  return newArray(BYTE, length, true) as Bytes;
}

export function newBytes(length: number): Bytes {
  return newArray(BYTE, length) as Bytes;
}

/** An unfilled Buffer with a buffer of its own, where the runtime has Buffers. */
export function newBuffer(length: number): BindableBytes {
  // A short array lies in the heap, and asking for its buffer costs more than making it.
  if (runtime.Buffer && length <= 64) return runtime.Buffer.alloc(length) as Uint8Array as BindableBytes;
  return bufferView(unfilledBytes(length).buffer, 0, length) as BindableBytes;
}

export function bufferView(buffer: ArrayBufferLike, start: number, length: number): Uint8Array {
  return runtime.Buffer?.from(buffer, start, length) ?? new Uint8Array(buffer, start, length);
}

/** The same bytes as a Buffer, where there is one. */
export function bufferOf(bytes: Uint8Array): NodeBuffer {
  return ("swap64" in bytes ? bytes : bufferView(bytes.buffer, bytes.byteOffset, bytes.length)) as NodeBuffer;
}

export function bytesOf(view: ArrayBufferView): Uint8Array {
  return new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
}

/** `subarray`, which is slow on a Buffer. */
export function viewOf(bytes: Uint8Array, start: number, end: number): Uint8Array {
  return new Uint8Array(bytes.buffer, bytes.byteOffset + start, end - start);
}

export function dataViewOf(view: ArrayBufferView): DataView {
  return new DataView(view.buffer, view.byteOffset, view.byteLength);
}

/** The first `length` elements, without a new view where that is all of them. */
export function firstPart<A extends NumberArray>(array: A, length: number): A {
  return array.length === length ? array : (array.subarray(0, length) as A);
}

const { set } = Uint8Array.prototype;

/** `target.set(source, at)`, without looking the method up: that is slow at a place that sees many types. */
export function copyInto(target: NumberArray, source: NumberArray, at: number): void {
  set.call(target, source as Uint8Array, at);
}

export function totalSize(parts: readonly { readonly byteLength: number }[]): number {
  return parts.reduce((sum, part) => sum + part.byteLength, 0);
}

export function joinBytes(parts: readonly Uint8Array[]): Bytes {
  const whole = unfilledBytes(totalSize(parts));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

/** Whether two views may have bytes in common. Two SharedArrayBuffer objects can be the same memory. */
export function mayOverlap(a: ArrayBufferView, b: ArrayBufferView): boolean {
  const { buffer } = a;
  if (buffer !== b.buffer && (buffer instanceof ArrayBuffer || tagOf(buffer) !== tagOf(b.buffer))) return false;
  return a.byteOffset < b.byteOffset + b.byteLength && b.byteOffset < a.byteOffset + a.byteLength;
}

/** Memory that was transferred, or that shrank under its view, looks empty. Gives a view of any that did not. */
export function checkAttached(memory: ArrayBufferView | ArrayBuffer): ArrayBufferView {
  try {
    // Only a real buffer makes a DataView, whatever its tag claims.
    if (!ArrayBuffer.isView(memory)) return new DataView(memory);
    if (elementOfArray(memory)) (memory as NumberArray).at(0);
    else bytesOf(memory);
    return memory;
  } catch {
    throw new BlobError("BAD_INPUT", "The buffer is detached (transferred), or has shrunk under its view.");
  }
}

/** `checkAttached` for a typed array, at no cost where it has elements. */
export function attached<A extends NumberArray>(array: A): A {
  if (array.length === 0) checkAttached(array);
  return array;
}

/** The first `length` elements of the caller's `into`, as a view whose length is fixed. */
export function roomIn<A extends NumberArray>(into: A, length: number): A {
  const room = attached(into).length;
  if (room < length) throw new RangeError(`into has room for ${room} elements, but ${length} are needed.`);
  return room === length && !mayResize(into.buffer) ? into : (into.subarray(0, length) as A);
}

function mayResize(buffer: ArrayBufferLike): boolean | undefined {
  const { resizable, growable } = buffer as { resizable?: boolean; growable?: boolean };
  return resizable ?? growable;
}

/** Few enough to pass as the arguments of one call. */
const LATIN1_PART = 8192;

/** One character a byte. TextDecoder's "latin1" is Windows-1252, and differs. */
export function latin1(bytes: Uint8Array): string {
  if (nodeBuffer) return bufferOf(bytes).toString("latin1");
  let text = "";
  for (let at = 0; at < bytes.length; at += LATIN1_PART) {
    text += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + LATIN1_PART));
  }
  return text;
}
