// The seam between formats and the rest. A format says where the values lie; the backends move them.

import type { Element } from "../core/elements.js";
import type { Settings } from "../core/options.js";
import type { FormatObject, NumberType } from "../core/types.js";

/** The values in one blob. */
export interface Layout {
  readonly element: Element;
  /** From the first byte of the first value, in row-major order. */
  readonly bytes: Uint8Array;
  readonly count: number;
  /** Where `bytes` starts in the blob, for errors. Absent if the format had to rearrange them. */
  readonly start?: number;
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
}

export interface FormatDefinition<Type extends NumberType = NumberType> extends FormatObject<Type> {
  /** The element that the caller asked for, which decides the result's array. */
  readonly element: Element;
  /** Whether a blob is nothing but whole values, so that blobs can be cut and joined. */
  readonly bare?: boolean;
  /** The most dimensions that it stores, if more than one. */
  readonly dimensions?: number;
  /** Checks a blob's header against its bytes. With `converting`, other element types are welcome. */
  read(bytes: Uint8Array, settings: Settings, converting: boolean): Layout;
  write(count: number, shape: readonly number[] | undefined): Envelope;
}
