// One call on one set of data, and the other ways to do its job.

import { allocate } from "../backends/allocate.js";
import { residence } from "../backends/wasm/arenas.js";
import { bufferView, bytesOf, elementOfArray, newBytes } from "../core/arrays.js";
import { binaryBytes } from "../core/binary.js";
import { unlessRefused } from "../core/errors.js";
import type { Backend, NumberArray } from "../core/types.js";
import type { Mover } from "../engine/mover.js";
import { checkRows } from "../input/rows.js";
import type { Work } from "./race.js";

export interface Contest {
  readonly format: string;
  readonly rows: number;
  readonly values: number;
  readonly bytes: number;
  readonly autoPicks: Mover["runsOn"];
  /** The call itself. */
  on(backend: Backend): Work;
  /** Each is absent where a few lines would not do the job. */
  readonly rivals: { readonly loop?: Work | undefined; readonly builtIn?: Work | undefined };
  /** Whether a contestant gives the values that the JS backend gave. */
  agrees(work: Work): boolean;
}

/** The shape that the calls on data in memory have, once their types no longer matter. */
export type Call = (data: unknown, format: unknown, options: object) => unknown;

/** Whether two results hold the same values. The payload of a converted NaN may differ. */
export function sameValues(first: unknown, second: unknown): boolean {
  if (typeof first !== "object" || typeof second !== "object" || !first || !second) return Object.is(first, second);
  const [ours, theirs] = [first, second].map((item) =>
    ArrayBuffer.isView(item) ? (item as NumberArray) : Object.values(item),
  );
  for (let index = 0; index < ours.length; index++) if (!sameValues(ours[index], theirs[index])) return false;
  return ours.length === theirs.length;
}

/** So that a contestant that writes nothing does not pass on the last one's result. */
export function spoil(result: NumberArray | undefined): void {
  if (result) bytesOf(result).fill(0x55);
}

/** A copy keeps its place within this many bytes. */
const ALIGNMENT = 16;

const bytesIn = (item: unknown): Uint8Array | undefined => unlessRefused(() => binaryBytes(item));
/** Room for these bytes at any alignment. It is itself a multiple of the alignment. */
const roomFor = ({ length }: Uint8Array): number => (Math.ceil(length / ALIGNMENT) + 1) * ALIGNMENT;

/** Bytes like these, of the same type and alignment, in `room` if that is given. Anything else is given back. */
function copyOf(item: unknown, room?: Uint8Array): unknown {
  const bytes = bytesIn(item);
  if (!bytes) return item;
  const shift = bytes.byteOffset % ALIGNMENT;
  const { buffer, byteOffset } = room ?? newBytes(shift + bytes.length);
  const copy = bufferView(buffer, byteOffset + shift, bytes.length);
  copy.set(bytes);
  if (!elementOfArray(item) || item instanceof Uint8Array) return copy;
  const { constructor: Type, length } = item as NumberArray;
  return new (Type as Float64ArrayConstructor)(buffer, copy.byteOffset, length);
}

/** Copies in the same kind of memory as their originals. Those in wasm memory are cut from one allocation. */
export function copiesOf(items: readonly unknown[]): unknown[] {
  const sizes = Array.from(items, (item) => {
    const bytes = bytesIn(item);
    return bytes && residence(bytes) ? roomFor(bytes) : 0;
  });
  const memory = allocate(sizes.reduce((sum, size) => sum + size, 0));
  let end = 0;
  return sizes.map((size, index) => {
    end += size;
    return copyOf(items[index], size > 0 ? memory.subarray(end - size, end) : undefined);
  });
}

/** Rows that can be read again and again. An iterator may reuse a row's buffer, so its rows are copied. */
export function listed(rows: unknown): readonly unknown[] {
  checkRows(rows, Symbol.iterator);
  return Array.isArray(rows) ? rows : Array.from(rows as Iterable<unknown>, (row) => copyOf(row));
}
