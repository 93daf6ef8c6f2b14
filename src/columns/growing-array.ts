import { bytesOf, copyInto, newArray, roomIn, viewOf } from "../core/arrays.js";
import type { Element } from "../core/elements.js";
import type { NumberArray } from "../core/types.js";

/** Blocks double up to this size, and then grow by an eighth, which bounds the unused end of the last. */
const SMALL_BLOCK = 128 * 1024;

/**
 * An array of unknown final length. It grows by blocks and joins them once, so its peak is twice its result;
 * an array that doubles peaks at three times.
 */
export class GrowingArray {
  /** The block that `reserve` last made room in. */
  block: NumberArray;
  /** The same memory, and how many of its bytes are taken. */
  private bytes: Uint8Array;
  private used = 0;
  /** The values before those in `block`, and their size. */
  private readonly earlier: Uint8Array[] = [];
  private earlierBytes = 0;

  /** Where the final length is known, a `first` block of that length saves the join. */
  constructor(
    private readonly element: Element,
    first: NumberArray,
    /** The room in the caller's `into`, so that too little is found at once. */
    private readonly most = Infinity,
  ) {
    this.block = first;
    this.bytes = bytesOf(first);
  }

  get length(): number {
    return (this.earlierBytes + this.used) / this.element.size;
  }

  /** Makes room for `count` values in a row, and returns their place in `block`. */
  reserve(count: number): number {
    const size = count * this.element.size;
    if (!this.hasRoom(size)) this.nextBlock(size);
    this.used += size;
    return (this.used - size) / this.element.size;
  }

  /** Whether `size` more bytes fit in `block`. */
  hasRoom(size: number): boolean {
    return this.used + size <= this.bytes.length;
  }

  /** They must lie in `block`. */
  lastBytes(size: number): Uint8Array {
    return viewOf(this.bytes, this.used - size, this.used);
  }

  /** Adds values that need only a copy. */
  append(bytes: Uint8Array): void {
    const size = bytes.length;
    if (!this.hasRoom(size)) this.nextBlock(size);
    copyInto(this.bytes, bytes, this.used);
    this.used += size;
  }

  /** Moves what there is to one block of `length` values, where memory allows. */
  expect(length: number): void {
    if (length <= this.length) return;
    try {
      this.gatherIn(newArray(this.element, length, true));
    } catch {
      // The blocks may still fit.
    }
  }

  /** All the values, in `into` or in an array of their exact size. */
  join(into?: NumberArray): NumberArray {
    if (this.block === into) return roomIn(into, this.length);
    if (into || this.earlier.length > 0 || this.used < this.bytes.length)
      this.gatherIn(into ? roomIn(into, this.length) : newArray(this.element, this.length, true));
    return this.block;
  }

  private nextBlock(size: number): void {
    const { element, used, most } = this;
    const needed = this.length + size / element.size;
    if (needed > most) throw new RangeError(`into has room for ${most} elements, but at least ${needed} are needed.`);
    if (used > 0) this.earlier.push(viewOf(this.bytes, 0, used));
    this.earlierBytes += used;
    const wanted = Math.min(this.earlierBytes, Math.max(SMALL_BLOCK, this.earlierBytes / 8));
    // Runs of this one's size fill the block exactly.
    this.block = newArray(element, Math.max(1, Math.floor(wanted / size)) * (size / element.size), true);
    this.bytes = bytesOf(this.block);
    this.used = 0;
  }

  /** Lets go of the earlier blocks, which would otherwise live as long as anything that refers to this array. */
  private gatherIn(block: NumberArray): void {
    const parts = [...this.earlier.splice(0), viewOf(this.bytes, 0, this.used)];
    this.block = block;
    this.bytes = bytesOf(block);
    this.used = this.earlierBytes = 0;
    for (const part of parts) this.append(part);
  }
}
