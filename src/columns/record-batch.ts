import { copyInto, newArray, viewOf } from "../core/arrays.js";
import type { Element, RecordSplitter } from "../core/elements.js";
import { GrowingArray } from "./growing-array.js";

const BATCH_BYTES = 64 * 1024;

/** Stands in for a column's values where they are records. One block, which stays in cache, is split each time it fills. */
export class RecordBatch extends GrowingArray {
  private readonly size: number;

  constructor(
    record: Element,
    private readonly splitter: RecordSplitter,
  ) {
    super(record, newArray(record, Math.floor(BATCH_BYTES / record.size), true));
    this.size = record.size;
  }

  override append(bytes: Uint8Array, count: number): void {
    if (count > this.free()) this.drain();
    if (count > this.free()) this.splitter.add(bytes);
    else copyInto(this.bytes(), bytes, this.reserve(count) * this.size);
  }

  override expect(count: number): void {
    this.splitter.expect(count);
  }

  /** One array for each field. */
  fields(): object {
    this.drain();
    return this.splitter.finish();
  }

  private drain(): void {
    this.splitter.add(viewOf(this.bytes(), 0, this.used * this.size));
    this.used = 0;
  }
}
