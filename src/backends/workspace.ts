// Kernels cannot reach the caller's arrays, so values pass through two windows that stay in cache:
//
//   0           WINDOW_A        WINDOW_B         BATCH        RECORDS              WORKSPACE_BYTES
//   | constants | result, input | input, scratch | short rows | a block of records | memory from `allocate`, if any
import type { ArrayType } from "../core/elements.js";
import type { NumberArray } from "../core/types.js";
import type { Kernels } from "./kernels.js";

export const WINDOW_BYTES = 16 * 1024;
/** Room for what a kernel touches past its last value. */
export const SLACK = 1024;
export const WINDOW_A = 2048;
export const WINDOW_B = WINDOW_A + WINDOW_BYTES + SLACK;
const BATCH = WINDOW_B + WINDOW_BYTES + SLACK;
export const BATCH_BYTES = 64 * 1024;
export const RECORDS = BATCH + BATCH_BYTES + SLACK;
export const WIDEST_RECORD = 2048;
/** A gather reads up to three strides past its last value. All of this fits the two pages that asconfig.json asks for. */
export const WORKSPACE_BYTES = RECORDS + WINDOW_BYTES + 4 * WIDEST_RECORD;

/** A window, or its start, as a typed array. Making a view costs more than moving a short row, so the last is kept. */
export class WindowView<A extends NumberArray = NumberArray> {
  readonly whole: A;
  #length = -1;
  #view: A | undefined;
  readonly #Type: ArrayType;
  readonly #buffer: ArrayBuffer;
  readonly #address: number;

  constructor(Type: ArrayType, buffer: ArrayBuffer, address: number) {
    this.#Type = Type;
    this.#buffer = buffer;
    this.#address = address;
    this.whole = new Type(buffer, address, WINDOW_BYTES / Type.BYTES_PER_ELEMENT) as A;
  }

  first(length: number): A {
    if (length !== this.#length) {
      this.#length = length;
      this.#view = new this.#Type(this.#buffer, this.#address, length) as A;
    }
    return this.#view as A;
  }
}

/** A backend's kernels and the memory that they address. */
export class Workspace {
  readonly bytes: Uint8Array;
  readonly windowA: WindowView<Uint8Array>;
  readonly windowB: Uint8Array;
  readonly records: WindowView<Uint8Array>;
  /** Room to gather rows where the kernels reach them. Its user takes it away, and puts it back afterwards. */
  batch: Uint8Array | undefined;
  readonly #made = new Map<unknown, unknown>();
  readonly #views = new Map<ArrayType, readonly [WindowView, WindowView]>();
  readonly #wasm: Kernels | undefined;

  constructor(
    readonly buffer: ArrayBuffer,
    wasm?: Kernels,
  ) {
    this.#wasm = wasm;
    this.bytes = new Uint8Array(buffer);
    this.windowA = new WindowView(Uint8Array, buffer, WINDOW_A);
    this.windowB = new Uint8Array(buffer, WINDOW_B, WINDOW_BYTES);
    this.records = new WindowView(Uint8Array, buffer, RECORDS);
    this.batch = new Uint8Array(buffer, BATCH, BATCH_BYTES);
  }

  get isWasm(): boolean {
    return this.#wasm !== undefined;
  }

  /** One of the two windows, as an array of this type. */
  viewOf(Type: ArrayType, window: number): WindowView {
    let views = this.#views.get(Type);
    if (!views) {
      views = [new WindowView(Type, this.buffer, WINDOW_A), new WindowView(Type, this.buffer, WINDOW_B)];
      this.#views.set(Type, views);
    }
    return views[window === WINDOW_A ? 0 : 1];
  }

  /**
   * This backend's kernels, asked for by their JS twins so that a bundle holds only the twins that it uses.
   * Those are made once, as closures over views that never change, which lets the optimiser drop their checks.
   */
  kernels<Name extends keyof Kernels>(twins: Twins<Name>): Pick<Kernels, Name> {
    if (this.#wasm) return this.#wasm;
    if (!this.#made.has(twins)) this.#made.set(twins, twins(this.buffer));
    return this.#made.get(twins) as Pick<Kernels, Name>;
  }
}

type Twins<Name extends keyof Kernels> = (buffer: ArrayBuffer) => Pick<Kernels, Name>;

/** A kernel with its parameters bound. */
export type Step = (space: Workspace, source: number, target: number, count: number) => number;
