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

/** The shape that all five calls have, once their types no longer matter. */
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

/** Bytes like these, of the same type and alignment and in the same kind of memory. Anything else is given back. */
export function copyOf(item: unknown): unknown {
  const bytes = unlessRefused(() => binaryBytes(item));
  if (!bytes) return item;
  const shift = bytes.byteOffset % 16;
  const { buffer, byteOffset } = (residence(bytes) ? allocate : newBytes)(shift + bytes.length);
  const copy = bufferView(buffer, byteOffset + shift, bytes.length);
  copy.set(bytes);
  if (!elementOfArray(item) || item instanceof Uint8Array) return copy;
  const { constructor: Type, length } = item as NumberArray;
  return new (Type as Float64ArrayConstructor)(buffer, copy.byteOffset, length);
}

/** Rows that can be read again and again. An iterator may reuse a row's buffer, so its rows are copied. */
export function listed(rows: unknown): readonly unknown[] {
  checkRows(rows, Symbol.iterator);
  return Array.isArray(rows) ? rows : Array.from(rows as Iterable<unknown>, copyOf);
}
