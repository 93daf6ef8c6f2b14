// The seam between formats and the rest. A format says where the values lie; the engine moves them.
import type { Element } from "../core/elements.js";
import type { FormatObject, NumberType } from "../core/types.js";
import type { Direction } from "../engine/plan.js";
import type { Inflated } from "./inflate.js";

/** The values in one blob. Each read makes a new one, which the wrappers around the format amend. */
export interface Layout {
  readonly element: Element;
  /** From the first byte of the first value, in row-major order. */
  readonly bytes: Uint8Array;
  readonly count: number;
  /** Where `bytes` starts in the blob, for errors. Absent if the format had to rearrange or inflate them. */
  start?: number | undefined;
  /** Whether `bytes` lie in an inflater's memory. They must be copied before the next call of this library. */
  inflated?: boolean;
  /** The values before these in a stream, for errors. */
  readonly first?: number;
  /** Absent for one dimension. */
  readonly shape?: readonly number[];
  /** The indexes of NULL elements, which `bytes` holds as zeros. */
  readonly missing?: readonly number[];
}

/** What goes around the values in a new blob. */
export interface Envelope {
  readonly element: Element;
  readonly head?: Uint8Array;
  readonly tail?: Uint8Array;
  /** A last change to the finished blob. */
  finish?(blob: Uint8Array): void;
  /** Gives the bytes to store in place of the finished blob. */
  wrap?(blob: Uint8Array): Uint8Array;
}

/** Says what some bytes are, if they are plainly not what `definition` reads. */
export type Examiner = (bytes: Uint8Array, definition: FormatDefinition, context: ReadContext) => string | undefined;

/** What the caller asks of each blob. */
export interface ReadContext {
  readonly stride?: number | undefined;
  readonly offset?: number | undefined;
  readonly length?: number | undefined;
  /** Whether other element types than the format's are welcome. */
  readonly converting?: boolean;
  /** Looks at a blob before it is read. */
  readonly guard?: Examiner | undefined;
  /** Looks at a blob that has failed. */
  readonly explain?: Examiner;
  /** The inflater that those two use, where it is not the runtime's. */
  readonly inflate?: (cell: Uint8Array, limit: number) => Inflated | Error;
  /** Inside wrappers: the caller's whole format, with the format `inner` in place of the one being read. */
  readonly spell?: (inner: string) => string;
}

export interface FormatDefinition<Type extends NumberType = NumberType> extends FormatObject<Type> {
  /** The element that the caller asked for, which decides the result's array. */
  readonly element: Element;
  /** Whether a blob is nothing but whole values, so that blobs can be cut and joined. */
  readonly bare?: boolean;
  /** Whether it has no header that would refuse other data, so that the guard must. */
  readonly unmarked?: boolean;
  /** `UNWRAPPING`, for a format whose elements may be wrapped. */
  readonly reading?: Direction | undefined;
  readonly takesStride?: boolean;
  /** The format that it wraps. */
  readonly inner?: FormatDefinition;
  /** Whether it reads a cell through other code, so that the cell's size says nothing of its values. */
  readonly transforms?: boolean | undefined;
  /** The most dimensions that it stores, if more than one. */
  readonly dimensions?: number | undefined;
  /** Checks a blob's header against its bytes. */
  read(bytes: Uint8Array, context: ReadContext): Layout;
  write(count: number, shape: readonly number[] | undefined): Envelope;
}
