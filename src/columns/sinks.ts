// Where a column's values go.
import { BATCH_BYTES } from "../backends/workspace.js";
import { copyInto, unfilledBytes, viewOf } from "../core/arrays.js";
import type { Swap } from "../engine/built-ins.js";
import type { GrowingArray } from "./growing-array.js";

export interface Sink {
  /** Takes `count` stored values. Their bytes may change as soon as it returns. */
  add(bytes: Uint8Array, count: number): void;
  /** Does the work that waits, so that any fault in it is thrown now. */
  flush(): void;
}

/** For values that are stored as the result has them. */
export class CopyingSink implements Sink {
  constructor(private readonly values: GrowingArray) {}

  add(bytes: Uint8Array): void {
    this.values.append(bytes);
  }

  flush(): void {}
}

/** So much of the result is still in cache. */
const SWAPPED_AT_ONCE = 128 * 1024;

/** For values that need only a swap, where the runtime has one. They are copied to the result, and swapped there. */
export class SwappingSink implements Sink {
  private waiting = 0;

  constructor(
    private readonly values: GrowingArray,
    private readonly swap: Swap,
  ) {}

  add(bytes: Uint8Array): void {
    const size = bytes.length;
    if (this.waiting >= SWAPPED_AT_ONCE || !this.values.hasRoom(size)) this.flush();
    this.values.append(bytes);
    this.waiting += size;
  }

  flush(): void {
    if (this.waiting > 0) this.swap.call(this.values.lastBytes(this.waiting));
    this.waiting = 0;
  }
}

const LONGEST_BATCHED_ROW = 8192;

/**
 * For values that are converted, and for records. A kernel call costs more than a short row does, so those gather in a
 * batch.
 */
export class BatchingSink implements Sink {
  private size = 0;
  private count = 0;

  /** `stride` is the bytes from one value to the next. */
  constructor(
    private readonly stride: number,
    private batch: Uint8Array,
    private readonly take: Sink["add"],
  ) {}

  add(bytes: Uint8Array, count: number): void {
    const size = count * this.stride;
    // A row of bit fields may end inside a byte, where no other can start.
    if (size > LONGEST_BATCHED_ROW || !Number.isInteger(size)) this.addAlone(bytes, count);
    else {
      if (this.size + size > this.batch.length) this.makeRoom(size);
      copyInto(this.batch, bytes, this.size);
      this.size += size;
      this.count += count;
    }
  }

  flush(): void {
    const { size, count } = this;
    this.size = this.count = 0;
    if (count > 0) this.take(viewOf(this.batch, 0, size), count);
  }

  private addAlone(bytes: Uint8Array, count: number): void {
    this.flush();
    this.take(bytes, count);
  }

  private makeRoom(size: number): void {
    this.flush();
    const grown = Math.min(4 * Math.max(this.batch.length, size), BATCH_BYTES);
    if (grown > this.batch.length) this.batch = unfilledBytes(grown);
  }
}
