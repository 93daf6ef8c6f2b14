// Collects the numbers of one text. The text passes through window B, and the values gather in window A.
import { workspaceFor } from "../backends/choose.js";
import { decimalKernels } from "../backends/js/decimal.js";
import type { Kernels } from "../backends/kernels.js";
import { WINDOW_A, WINDOW_B, WINDOW_BYTES, type Workspace } from "../backends/workspace.js";
import { copyInto, unfilledBytes, viewOf } from "../core/arrays.js";
import type { Element } from "../core/elements.js";
import { MAX_BYTES } from "../core/limits.js";
import { runtime } from "../core/runtime.js";
import type { Backend, NumberArray } from "../core/types.js";

/** As a separator, it makes a run of one number. */
export const NO_SEPARATOR = -1;
/** The window moves on when fewer characters are left in it. A longer number that it cuts is left to the caller. */
const MARGIN = 64;
const SPACE = 0x20;

let encoder: TextEncoder | undefined;
/** Holds the values of any text that has few enough. */
let shared: Uint8Array | undefined;

/** It holds both windows, so no other job may run between its making and `finish`. */
export class DecimalReader {
  /** The values so far. */
  count = 0;
  readonly #text: string;
  readonly #element: Element;
  readonly #space: Workspace;
  readonly #kernel: Kernels["readDecimals"];
  /** The part of the text that is in window B. */
  #from = 0;
  #to = 0;
  /** The values that window A takes, and those that it holds. */
  readonly #capacity: number;
  #waiting = 0;
  #window: NumberArray | undefined;
  #result: Uint8Array;

  constructor(text: string, element: Element, backend: Backend) {
    this.#text = text;
    this.#element = element;
    this.#space = workspaceFor(backend);
    this.#kernel = this.#space.kernels(decimalKernels).readDecimals;
    this.#capacity = (WINDOW_BYTES / element.size) | 0;
    shared ??= new Uint8Array(4 * WINDOW_BYTES);
    this.#result = shared;
  }

  /** Reads as many plain numbers from `at` as the kernel will, and returns where the last one ends. */
  readRun(at: number, separator: number): number {
    if (at + MARGIN > this.#to && this.#to < this.#text.length) this.#stage(at);
    if (this.#waiting === this.#capacity) this.#flush();
    const { size, float, lowest, end } = this.#element;
    const source = WINDOW_B + at - this.#from;
    const target = WINDOW_A + this.#waiting * size;
    const done = this.#kernel(source, target, this.#capacity - this.#waiting, separator, size, float, lowest, end);
    this.#waiting += done >> 16;
    this.count += done >> 16;
    return at + (done & 0xffff);
  }

  /** Adds a value that the kernel does not read. */
  push(value: number | bigint): void {
    if (this.#waiting === this.#capacity) this.#flush();
    this.#window ??= new this.#element.Natural(this.#space.buffer, WINDOW_A, this.#capacity);
    this.#window[this.#waiting++] = value;
    this.count++;
  }

  /** The values' bytes. They are good only until the next text is read. */
  finish(): Uint8Array {
    this.#flush();
    return viewOf(this.#result, 0, this.count * this.#element.size);
  }

  /** A character outside ASCII shifts the bytes after it. The kernel stops at it, and the caller must not go past it. */
  #stage(from: number): void {
    const { bytes, windowB } = this.#space;
    const part = this.#text.slice(from, from + WINDOW_BYTES);
    let end = part.length;
    encoder ??= runtime.TextEncoder && new runtime.TextEncoder();
    if (encoder?.encodeInto) end = encoder.encodeInto(part, windowB).written;
    else for (let at = 0; at < end; at++) windowB[at] = Math.min(part.charCodeAt(at), 255);
    this.#from = from;
    this.#to = from + part.length;
    // The end of the text ends a number. A full window, which may lack the room for one wide character, may have cut one.
    if (end <= WINDOW_BYTES - 4) bytes[WINDOW_B + end++] = SPACE;
    bytes[WINDOW_B + end] = 0;
  }

  #flush(): void {
    const { size } = this.#element;
    const needed = this.count * size;
    const start = needed - this.#waiting * size;
    if (needed > this.#result.length) {
      const larger = unfilledBytes(Math.max(needed, Math.min(2 * needed, MAX_BYTES)));
      larger.set(viewOf(this.#result, 0, start));
      this.#result = larger;
    }
    copyInto(this.#result, this.#space.windowA.first(needed - start), start);
    this.#waiting = 0;
  }
}
