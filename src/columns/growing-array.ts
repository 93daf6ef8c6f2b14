import { bytesOf, copyInto, newArray, roomIn, totalSize } from "../core/arrays.js";
import type { Element } from "../core/elements.js";
import type { NumberArray } from "../core/types.js";

/** Short runs share blocks of up to this many bytes. */
const SHARED_BLOCK = 128 * 1024;
/** From this size a run gets a block of its own, which bounds the unused ends of blocks at a sixteenth. */
const LONG_RUN = 8 * 1024;
/** Values stay where they came only if they are this share of the memory that they hold on to. */
export const WORTH_KEEPING = 0.75;

/**
 * An array of unknown final length. It grows by blocks and joins them once, so its peak is twice its result;
 * an array that doubles peaks at three times.
 */
export class GrowingArray {
  /** The block that `reserve` last made room in, and how much of it is taken. */
  block: NumberArray;
  used = 0;
  length = 0;
  private room: number;
  private blockBytes: Uint8Array | undefined = undefined;
  /** Whether `block` is for short runs, and the rest of the last such block, which a long run interrupted. */
  private shared = false;
  private spare: NumberArray | undefined = undefined;
  /** The values before those in `block`. */
  private readonly earlier: Uint8Array[] = [];
  /** The places in `earlier` of the runs that `append` kept since the last `trim`. */
  private readonly kept: number[] = [];

  /** Where the final length is known, a `first` block of that length saves the join. */
  constructor(
    private readonly element: Element,
    first: NumberArray,
    /** The room in the caller's `into`, so that too little is found at once. */
    private readonly most = Infinity,
  ) {
    this.block = first;
    this.room = first.byteLength / element.size;
  }

  /** Makes room for `count` values in a row, and returns their place in `block`. */
  reserve(count: number): number {
    if (this.used + count > this.room) {
      this.leaveBlock(count);
      const { size } = this.element;
      this.shared = count * size < LONG_RUN;
      const spare = this.shared && this.spare && this.spare.byteLength >= count * size ? this.spare : undefined;
      const length = this.shared ? Math.min(count + this.length, Math.floor(SHARED_BLOCK / size)) : count;
      this.startBlock(spare ?? newArray(this.element, length, true));
    }
    this.length += count;
    this.used += count;
    return this.used - count;
  }

  /** Adds values that need only a copy. If their bytes are `lasting`, a long run serves as its own block. */
  append(bytes: Uint8Array, count: number, lasting: boolean): void {
    if (lasting && bytes.length >= LONG_RUN && this.used + count > this.room) {
      this.leaveBlock(count);
      this.kept.push(this.earlier.push(bytes) - 1);
      this.length += count;
      return;
    }
    const at = this.reserve(count);
    copyInto(this.bytes(), bytes, at * this.element.size);
  }

  /** Copies the latest kept runs after all, if together they are too small a share of their buffers. */
  trim(): void {
    const { earlier, kept } = this;
    if (kept.length === 0) return;
    const runs = kept.map((place) => earlier[place]);
    const held = totalSize([...new Set(runs.map(({ buffer }) => buffer))]);
    if (totalSize(runs) < WORTH_KEEPING * held)
      for (const place of kept) earlier[place] = new Uint8Array(earlier[place]);
    kept.length = 0;
  }

  /** `block`, as bytes. */
  bytes(): Uint8Array {
    this.blockBytes ??= bytesOf(this.block);
    return this.blockBytes;
  }

  /** How many more values `block` takes. */
  free(): number {
    return this.room - this.used;
  }

  /** Moves what there is to one block of `length` values, where memory allows. */
  expect(length: number): void {
    if (length <= this.length) return;
    try {
      this.startBlock(this.copyTo(newArray(this.element, length, true)));
    } catch {
      return;
    }
    this.shared = false;
    this.used = this.length;
  }

  /** All the values, in `into` or in an array of their exact size. */
  join(into?: NumberArray): NumberArray {
    if (this.block === into) return roomIn(into, this.length);
    if (!into && this.earlier.length === 0 && this.used === this.room) return this.block;
    return this.copyTo(into ? roomIn(into, this.length) : newArray(this.element, this.length, true));
  }

  private leaveBlock(count: number): void {
    const needed = this.length + count;
    if (needed > this.most)
      throw new RangeError(`into has room for ${this.most} elements, but at least ${needed} are needed.`);
    const taken = this.taken();
    if (this.used > 0) this.earlier.push(taken);
    if (this.shared) this.spare = this.block.subarray(taken.length / this.block.BYTES_PER_ELEMENT);
    this.shared = false;
    this.used = this.room = 0;
  }

  private taken(): Uint8Array {
    return this.bytes().subarray(0, this.used * this.element.size);
  }

  private startBlock(block: NumberArray): void {
    this.block = block;
    this.blockBytes = undefined;
    this.room = block.byteLength / this.element.size;
  }

  /** Lets go of the earlier blocks, which would otherwise live as long as anything that refers to this array. */
  private copyTo(joined: NumberArray): NumberArray {
    const bytes = bytesOf(joined);
    let at = 0;
    this.kept.length = 0;
    for (const part of [...this.earlier.splice(0), this.taken()]) {
      copyInto(bytes, part, at);
      at += part.length;
    }
    return joined;
  }
}
