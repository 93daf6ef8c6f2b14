// Kernels cannot reach the caller's arrays, so values pass through two windows that stay in cache:
//
//   0           WINDOW_A        WINDOW_B         RECORDS              WORKSPACE_BYTES
//   | constants | result, input | input, scratch | a block of records | memory from `allocate`, if any
import { ARRAY_TYPES } from "../core/elements.js";
import type { NumberArray } from "../core/types.js";
import type { Kernels } from "./kernels.js";

export const WINDOW_BYTES = 16 * 1024;
/** Room for what a kernel touches past its last value. */
export const SLACK = 1024;
export const WINDOW_A = 2048;
export const WINDOW_B = WINDOW_A + WINDOW_BYTES + SLACK;
export const RECORDS = WINDOW_B + WINDOW_BYTES + SLACK;
export const WIDEST_RECORD = 2048;
/** A gather reads up to three strides past its last value. All of this fits one page of wasm memory. */
export const WORKSPACE_BYTES = RECORDS + WINDOW_BYTES + 4 * WIDEST_RECORD;

/** A set of kernels and the memory that they address. */
export class Workspace {
  readonly bytes: Uint8Array;
  // Making a view costs more than moving a short row, so views are kept.
  private readonly inputs: NumberArray[][];
  private readonly results: NumberArray[];
  private readonly resultLengths: number[];

  constructor(
    readonly kernels: Kernels,
    readonly buffer: ArrayBuffer,
  ) {
    this.bytes = new Uint8Array(buffer);
    this.inputs = [WINDOW_A, WINDOW_B].map((window) =>
      ARRAY_TYPES.map((Type) => new Type(buffer, window, WINDOW_BYTES / Type.BYTES_PER_ELEMENT)),
    );
    this.results = ARRAY_TYPES.map((Type) => new Type(buffer, WINDOW_A, 0));
    this.resultLengths = ARRAY_TYPES.map(() => 0);
  }

  /** A whole window, as one of `ARRAY_TYPES`. */
  input(window: number, array: number): NumberArray {
    return this.inputs[window === WINDOW_A ? 0 : 1][array];
  }

  /** The first `length` elements of window A, as one of `ARRAY_TYPES`. */
  result(array: number, length: number): NumberArray {
    if (this.resultLengths[array] !== length) {
      this.resultLengths[array] = length;
      this.results[array] = new ARRAY_TYPES[array](this.buffer, WINDOW_A, length);
    }
    return this.results[array];
  }
}
