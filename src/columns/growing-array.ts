import { bytesOf, copyInto, firstPart, newArray, roomIn } from "../core/arrays.js";
import type { Element } from "../core/elements.js";
import type { NumberArray } from "../core/types.js";

/** Short runs share blocks of up to this many values. */
const SHARED_BLOCK = 16384;
/** From this length a run gets a block of its own, which bounds the unused ends of blocks at a sixteenth. */
const LONG_RUN = SHARED_BLOCK / 16;

/**
 * An array of unknown final length. It grows by blocks and joins them once, so its peak is twice its result;
 * an array that doubles peaks at three times.
 */
export class GrowingArray {
  /** The block that `reserve` last made room in. */
  block: NumberArray;
  length = 0;
  private blockBytes: Uint8Array | undefined;
  /** How much of `block` is taken. */
  used = 0;
  private room: number;
  /** Whether `block` is for short runs, and the rest of the last such block, which a long run interrupted. */
  private shared = false;
  private spare: NumberArray | undefined;
  private readonly full: NumberArray[] = [];

  /** Where the final length is known, a `first` block of that length saves the join. */
  constructor(
    private readonly element: Element,
    first = newArray(element, 0),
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

  private grow(count: number): void {
    if (this.used > 0) this.full.push(firstPart(this.block, this.used));
    if (this.shared) this.spare = this.block.subarray(this.used);
    this.shared = count < LONG_RUN;
    if (!this.shared) this.block = newArray(this.element, count);
    else if (this.spare && this.spare.length >= count) this.block = this.spare;
    else this.block = newArray(this.element, Math.min(count + this.length, SHARED_BLOCK));
    this.blockBytes = undefined;
    this.room = this.block.length;
    this.used = 0;
  }

  /** All the values, in `into` or in an array of their exact size. */
  join(into?: NumberArray): NumberArray {
    if (this.block === into) return roomIn(into, this.length);
    if (!into && this.full.length === 0 && this.used === this.room) return this.block;
    const joined = into ? roomIn(into, this.length) : newArray(this.element, this.length);
    let at = 0;
    for (const block of [...this.full, firstPart(this.block, this.used)]) {
      copyInto(joined, block, at);
      at += block.length;
    }
    return joined;
  }
}
