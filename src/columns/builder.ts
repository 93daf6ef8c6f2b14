// Builds a Column a row at a time. A row's values take one of three ways: they are copied to their place, they wait in
// a batch so that one kernel call serves many short rows, or they get a kernel call of their own.
import { BATCH_BYTES } from "../backends/workspace.js";
import type { Decoder } from "../calls/decoder.js";
import { checkAttached, copyInto, newArray, viewOf } from "../core/arrays.js";
import type { Column } from "../core/column-types.js";
import type { Element } from "../core/elements.js";
import { BlobError, inRow } from "../core/errors.js";
import type { NumberArray } from "../core/types.js";
import type { Layout } from "../formats/definition.js";
import type { Extent } from "./extent.js";
import { GrowingArray, WORTH_KEEPING } from "./growing-array.js";
import { RecordBatch } from "./record-batch.js";
import { RowIndex } from "./row-index.js";
import { copyRun } from "./run.js";

const LONGEST_BATCHED_ROW = 8192;
const NO_BATCH = new Uint8Array(0);

export interface BuilderOptions extends Extent {
  readonly into?: NumberArray | undefined;
  /** Whether no other code changes a cell once it is added, so that its copy can wait for the end. */
  readonly ownsCells?: boolean;
  /** The number of the first row, in errors. */
  readonly firstRow?: number;
  /** Names a row in errors. */
  readonly label?: (row: number) => string;
}

export function checkNullRows({ settings, to }: Decoder): void {
  if (settings.nullRows !== "nan") return;
  if (settings.length === undefined)
    throw new TypeError('nullRows: "nan" needs length, the number of values in a row.');
  if (!to.float) throw new TypeError('nullRows: "nan" needs a float result. Give as: "f32" or "f64".');
}

export class ColumnBuilder {
  private readonly into: NumberArray | undefined;
  private readonly index: RowIndex;
  private readonly values: GrowingArray;

  private batch: Uint8Array = NO_BATCH;
  private batchBytes = 0;
  private batchCount = 0;
  /** Those of the latest row, which all rows in the batch share. */
  private latestElement: Element;
  private latestStart: number | undefined = 0;

  constructor(
    private readonly decoder: Decoder,
    private readonly options: BuilderOptions,
  ) {
    const { rows = 0, values = 0, into, apart } = options;
    if (into) checkAttached(into);
    checkNullRows(decoder);
    this.into = into;
    this.index = new RowIndex(decoder.to, rows);
    this.index.checkRoom(values);
    const { to } = decoder;
    this.values = to.record
      ? new RecordBatch(to, to.record.splitter(values, decoder.settings.backend))
      : new GrowingArray(to, into && apart ? into : newArray(to, values, true), into?.length);
    this.latestElement = decoder.definition.element;
  }

  add(cell: unknown): void {
    if (cell === null || cell === undefined) this.addNull();
    else this.addLocated(cell);
  }

  /** Adds all rows of the column. Nothing waits in here, so the batch can be the workspace's own, which saves every byte a copy. */
  addAll(cells: Iterable<unknown>): void {
    const { space } = this.decoder.mover;
    const borrowed = space.batch;
    space.batch = undefined;
    this.batch = borrowed ?? NO_BATCH;
    try {
      if (Array.isArray(cells)) this.addArray(cells);
      else for (const cell of cells) this.add(cell);
      this.flush();
    } finally {
      space.batch = borrowed;
      this.batch = NO_BATCH;
    }
  }

  /**
   * Adds cells that lie back to back, and may overwrite them. A row with a negative size is not among them, and
   * `addOther` adds it.
   */
  addJoined(cells: Uint8Array, sizes: readonly number[], addOther: (row: number) => void): void {
    const { decoder, index } = this;
    const { header, margins } = decoder;
    for (let row = 0, next = 0; row < sizes.length; row++) {
      // The values of a run of plain rows are pushed together, from `start` to `end`, and move in one piece.
      const start = next;
      const before = index.values;
      let end = start;
      for (; row < sizes.length; next += sizes[row++]) {
        const count = decoder.plainCount(cells, next, sizes[row]);
        if (count === 0 || count > index.room()) break;
        index.add(count);
        const size = sizes[row] - margins;
        if (margins > 0) cells.copyWithin(end, next + header, next + header + size);
        end += size;
      }
      if (end > start) {
        const run = viewOf(cells, start, end);
        this.place(decoder.definition.element, run, index.values - before, header, true);
      }
      if (row === sizes.length) return;
      if (sizes[row] < 0) addOther(row);
      else {
        this.addLocated(viewOf(cells, next, next + sizes[row]));
        next += sizes[row];
      }
    }
  }

  /** Lets go of the cells so far, unless they are mostly values. */
  trim(): void {
    this.values.trim();
  }

  isEven(): boolean {
    return this.index.isEven();
  }

  /** Makes room at once for `rows` rows like those so far. A wrong figure costs only a copy. */
  expectRows(rows: number): void {
    const { index } = this;
    const count = (index.values / index.rows) * rows;
    if (!this.into && count <= index.values + index.room()) this.values.expect(count);
  }

  /** Decodes the rows that wait in the batch, so that any fault in them is thrown now. */
  flush(): void {
    const { batchCount: count } = this;
    if (count === 0) return;
    const bytes = this.batch.subarray(0, this.batchBytes);
    this.batchBytes = this.batchCount = 0;
    this.convert(bytes, count);
  }

  finish(): Column<object> {
    const { index, values } = this;
    const { record } = this.decoder.to;
    this.flush();
    if (record && values instanceof RecordBatch) return record.column(values.fields(), index.finish(values.block));
    return index.finish(values.join(this.into));
  }

  private addArray(cells: readonly unknown[]): void {
    const { definition, mover, transforms } = this.decoder;
    const hasRuns = !transforms && Number.isInteger(mover.plan.stride);
    while (this.index.rows < cells.length) {
      this.add(cells[this.index.rows]);
      if (hasRuns && this.latestElement === definition.element) this.addRun(cells);
    }
  }

  /** Adds the next rows, while they are like the latest and fit. */
  private addRun(cells: readonly unknown[]): void {
    const { decoder, index, values } = this;
    const { copies, plan } = decoder.mover;
    const [target, at] = copies ? [values.bytes(), values.used * plan.stride] : [this.batch, this.batchBytes];
    const room = copies ? values.free() : Math.floor((target.length - at) / plan.stride);
    if (room === 0) return;
    const end = at + Math.min(room, index.room()) * plan.stride;
    const offsets = index.offsetsUpTo(cells.length);
    const run = { cells, first: index.rows, values: index.values, offsets, target, at, end, start: this.latestStart };
    const count = index.advanceTo(copyRun(decoder, run));
    if (copies) values.reserve(count);
    else {
      this.batchBytes += count * plan.stride;
      this.batchCount += count;
    }
  }

  private addNull(): void {
    const { nullRows, length = 0 } = this.decoder.settings;
    if (nullRows !== "keep") this.flush();
    if (nullRows === "throw")
      throw this.inRow(new BlobError("NULL_ELEMENT", 'The row is NULL, but nullRows is "throw".'), this.index.rows);
    this.index.addNull(nullRows === "nan" ? length : 0);
    if (nullRows !== "nan") return;
    const at = this.values.reserve(length);
    (this.values.block as Float64Array).fill(NaN, at, at + length);
  }

  private addLocated(cell: unknown): void {
    const { decoder, index, values } = this;
    let layout: Layout;
    try {
      layout = decoder.locate(cell);
      index.add(layout.count);
    } catch (error) {
      // A row in the batch may have a fault too, and comes first.
      this.flush();
      throw this.inRow(error, index.rows);
    }
    const { element, bytes, count, start, missing } = layout;
    const isMostOfCell = decoder.readsInPlace && bytes.length >= WORTH_KEEPING * (cell as ArrayBuffer).byteLength;
    this.place(element, bytes, count, start, isMostOfCell && !missing);
    if (!missing) return;
    this.flush();
    for (const at of missing) values.block[values.used - count + at] = NaN;
  }

  /** Moves the values of rows that are in the index already. `inCell` says that `bytes` may stay in their cell. */
  private place(element: Element, bytes: Uint8Array, count: number, start: number | undefined, inCell: boolean): void {
    if (element !== this.latestElement || start !== this.latestStart) {
      this.flush();
      this.latestElement = element;
      this.latestStart = start;
    }
    const { copies, plan } = this.decoder.moverOf(element);
    const size = count * plan.stride;
    if (copies) this.values.append(bytes, count, inCell && this.options.ownsCells === true);
    else if (size <= LONGEST_BATCHED_ROW && Number.isInteger(size)) this.addToBatch(bytes, count, size);
    else {
      this.flush();
      this.convert(bytes, count);
    }
  }

  private addToBatch(bytes: Uint8Array, count: number, size: number): void {
    if (this.batchBytes + size > this.batch.length) {
      this.flush();
      const grown = Math.min(4 * Math.max(this.batch.length, size), BATCH_BYTES);
      if (grown > this.batch.length) this.batch = new Uint8Array(grown);
    }
    copyInto(this.batch, bytes, this.batchBytes);
    this.batchBytes += size;
    this.batchCount += count;
  }

  private convert(bytes: Uint8Array, count: number): void {
    const { decoder, values, latestElement: element, latestStart: start } = this;
    const mover = decoder.moverOf(element);
    const first = values.length;
    const at = values.reserve(count);
    const done = mover.move(bytes, values.block, at, count);
    if (done === count) return;
    const { row, index } = this.index.find(first + done);
    const rowBytes = bytes.subarray((done - index) * mover.plan.stride);
    throw this.inRow(decoder.refusal({ element, bytes: rowBytes, start }, index), row);
  }

  private inRow(error: unknown, row: number): unknown {
    const { firstRow = 0, label } = this.options;
    return inRow(error, firstRow + row, label?.(firstRow + row));
  }
}
