// Short rows are copied side by side into a batch, so that one kernel call serves many. The batch belongs to
// the builder, not to a window, because the code that yields the rows may decode something else meanwhile.

import type { Decoder } from "../calls/decoder.js";
import { newArray, roomIn } from "../core/arrays.js";
import type { Element } from "../core/elements.js";
import { inRow } from "../core/errors.js";
import type { BlobInput } from "../core/types.js";
import { run } from "../engine/run.js";
import type { Layout } from "../formats/definition.js";
import { blobBytes, borrowBytes } from "../input/to-bytes.js";
import type { Column } from "./column.js";
import { GrowingArray } from "./growing-array.js";
import { RowIndex } from "./row-index.js";

export const LARGEST_BATCH = 64 * 1024;
const LONGEST_BATCHED_ROW = LARGEST_BATCH / 8;

/** The size of a column, where it was measured first. */
export interface Extent {
  readonly rows: number;
  readonly values: number;
  /** Whether no row lies in `into`, so that values can go straight there. */
  readonly apart: boolean;
}

export class ColumnBuilder {
  private readonly index: RowIndex;
  private readonly values: GrowingArray;
  private batch = new Uint8Array(0);
  private batchRoom = 0;
  private batchBytes = 0;
  private batchCount = 0;
  private batchElement: Element;
  private batchStart: number | undefined;

  constructor(
    private readonly decoder: Decoder,
    extent: Extent = { rows: 0, values: 0, apart: false },
    private readonly label?: (row: number) => string,
  ) {
    const { to, into } = decoder;
    this.index = new RowIndex(to, extent.rows);
    this.index.checkRoom(extent.values);
    this.values = new GrowingArray(
      to,
      into && extent.apart ? roomIn(into, extent.values) : newArray(to, extent.values),
    );
    this.batchElement = decoder.definition.element;
  }

  add(blob: BlobInput | null | undefined): void {
    if (blob === null || blob === undefined) {
      this.index.addNull();
      return;
    }
    // The common row, of whole bare values, skips the general checks.
    const size = blob instanceof Uint8Array ? blob.length : 0;
    const count = this.decoder.plainCount(size);
    if (count > 0 && size <= LONGEST_BATCHED_ROW && this.batchBytes + size <= this.batchRoom) {
      this.index.add(count);
      this.append(blob as Uint8Array, size, count);
    } else this.addAny(blob);
  }

  /** Whether rows of these sizes are all whole bare values, so that one kernel call can take them as they lie. */
  takesJoined(sizes: readonly number[]): boolean {
    return sizes.every((size) => this.decoder.plainCount(size) > 0);
  }

  addJoined(bytes: Uint8Array, sizes: readonly number[]): void {
    this.flush();
    const { element } = this.decoder.definition;
    for (const size of sizes) this.index.add(size / element.size);
    this.writeRows({ element, bytes, count: bytes.length / element.size, start: 0 });
  }

  finish(): Column {
    this.flush();
    return this.index.finish(this.values.join(this.decoder.into));
  }

  private addAny(blob: BlobInput): void {
    const row = this.index.rows;
    let layout: Layout;
    try {
      layout = this.decoder.locate(blobBytes(blob, this.decoder.settings, borrowBytes));
      this.index.add(layout.count);
    } catch (error) {
      this.flush();
      throw this.inRow(error, row);
    }
    const size = layout.count * (this.decoder.settings.stride ?? layout.element.size);
    if (size <= LONGEST_BATCHED_ROW && Number.isInteger(size) && !layout.missing) this.addToBatch(layout, size);
    else this.addAlone(layout, row);
  }

  private addToBatch({ element, bytes, count, start }: Layout, size: number): void {
    const fits = this.batchBytes + size <= this.batchRoom;
    if (!fits || element !== this.batchElement || start !== this.batchStart) {
      this.flush();
      const grown = Math.min(4 * Math.max(this.batchRoom, size), LARGEST_BATCH);
      if (!fits && grown > this.batchRoom) {
        this.batch = new Uint8Array(grown);
        this.batchRoom = grown;
      }
      this.batchElement = element;
      this.batchStart = start;
    }
    this.append(bytes, size, count);
  }

  private append(bytes: Uint8Array, size: number, count: number): void {
    this.batch.set(bytes, this.batchBytes);
    this.batchBytes += size;
    this.batchCount += count;
  }

  private addAlone(layout: Layout, row: number): void {
    this.flush();
    try {
      const at = this.values.reserve(layout.count);
      this.decoder.write(layout, this.values.block, at);
    } catch (error) {
      throw this.inRow(error, row);
    }
  }

  private flush(): void {
    const { batchCount: count, batchElement: element, batchStart: start } = this;
    if (count === 0) return;
    const bytes = this.batch.subarray(0, this.batchBytes);
    this.batchBytes = this.batchCount = 0;
    this.writeRows({ element, bytes, count, start });
  }

  /** Decodes rows that lie back to back and are in the index already. */
  private writeRows({ element, bytes, count, start }: Layout): void {
    const { decoder } = this;
    const plan = decoder.plan(element);
    const first = this.values.length;
    const at = this.values.reserve(count);
    const done = run(plan, decoder.settings.backend, bytes, this.values.block, at, count);
    if (done === count) return;
    const { row, index } = this.index.find(first + done);
    const rowBytes = bytes.subarray((done - index) * plan.stride);
    throw this.inRow(decoder.refusal({ element, bytes: rowBytes, start }, index), row);
  }

  private inRow(error: unknown, row: number): unknown {
    return inRow(error, row, this.label?.(row));
  }
}
