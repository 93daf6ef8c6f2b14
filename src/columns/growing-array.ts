import { bytesOf, copyInto, firstPart, newArray, roomIn } from "../core/arrays.js";
import type { Element } from "../core/elements.js";
import type { NumberArray } from "../core/types.js";

/** Short runs share blocks of up to this many values. */
const SHARED_BLOCK = 16384;
/** From this length a run gets a block of its own, which bounds the unused ends of blocks at a sixteenth. */
const LONG_RUN = 1024;

/**
 * An array of unknown final length. It grows by blocks and joins them once, so its peak is twice its result;
 * an array that doubles peaks at three times.
 */
export class GrowingArray {
  /** The block that `reserve` last made room in. */
  block: NumberArray;
  length = 0;
  private blockBytes: Uint8Array | undefined = undefined;
  /** How much of `block` is taken. */
  used = 0;
  private room: number;
  /** Whether `block` is for short runs, and the rest of the last such block, which a long run interrupted. */
  private shared = false;
  private spare: NumberArray | undefined = undefined;
  private full: NumberArray[] = [];

  /** Where the final length is known, a `first` block of that length saves the join. */
  constructor(
    private readonly element: Element,
    first: NumberArray,
    /** The room in the caller's `into`, so that too little is found at once. */
    private readonly most = Infinity,
  ) {
    this.block = first;
    this.room = first.length;
  }

  /** Makes room for `count` values in a row, and returns their place in `block`. */
  reserve(count: number): number {
    if (this.used + count > this.room) this.grow(count);
    this.length += count;
    this.used += count;
    return this.used - count;
  }

  /** `block`, as bytes. */
  bytes(): Uint8Array {
    this.blockBytes ??= bytesOf(this.block);
    return this.blockBytes;
  }

  /** Moves what there is to one block of `length` values, where memory allows. */
  expect(length: number): void {
    if (length <= this.length) return;
    try {
      this.block = this.copyTo(newArray(this.element, length, true));
    } catch {
      return;
    }
    this.full = [];
    this.blockBytes = this.spare = undefined;
    this.shared = false;
    this.used = this.length;
    this.room = length;
  }

  private grow(count: number): void {
    const needed = this.length + count;
    if (needed > this.most)
      throw new RangeError(`into has room for ${this.most} elements, but at least ${needed} are needed.`);
    if (this.used > 0) this.full.push(firstPart(this.block, this.used));
    if (this.shared) this.spare = this.block.subarray(this.used);
    this.shared = count < LONG_RUN;
    if (!this.shared) this.block = newArray(this.element, count, true);
    else if (this.spare && this.spare.length >= count) this.block = this.spare;
    else this.block = newArray(this.element, Math.min(count + this.length, SHARED_BLOCK), true);
    this.blockBytes = undefined;
    this.room = this.block.length;
    this.used = 0;
  }

  /** All the values, in `into` or in an array of their exact size. */
  join(into?: NumberArray): NumberArray {
    if (this.block === into) return roomIn(into, this.length);
    if (!into && this.full.length === 0 && this.used === this.room) return this.block;
    return this.copyTo(into ? roomIn(into, this.length) : newArray(this.element, this.length, true));
  }

  private copyTo(joined: NumberArray): NumberArray {
    let at = 0;
    for (const block of [...this.full, firstPart(this.block, this.used)]) {
      copyInto(joined, block, at);
      at += block.length;
    }
    return joined;
  }
}
