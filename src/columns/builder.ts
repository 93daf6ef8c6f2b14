// Builds a Column a row at a time. Rows that need only a copy go straight to their place. Other short rows are put
// side by side in a batch, so that one kernel call serves many.
import { BATCH_BYTES } from "../backends/workspace.js";
import type { Decoder } from "../calls/decoder.js";
import { checkAttached, copyInto, newArray } from "../core/arrays.js";
import type { Element } from "../core/elements.js";
import { BlobError, inRow } from "../core/errors.js";
import type { NumberArray } from "../core/types.js";
import type { Layout } from "../formats/definition.js";
import { type AlikeCells, alikeCells } from "./alike-cells.js";
import type { Column } from "./column.js";
import type { Extent } from "./extent.js";
import { GrowingArray } from "./growing-array.js";
import { RowIndex } from "./row-index.js";
import { copyAlikeRun, copyBareRun, readsTextRuns, readTextRun } from "./runs.js";

const LONGEST_BATCHED_ROW = 8192;
const FEWEST_ALIKE = 64;
const ROWS_A_MODEL = 512;
const MOST_SHORT_RUNS = 8;
const FEWEST_OPTIMISED = 256;
const NO_BATCH = new Uint8Array(0);

export interface BuilderOptions extends Extent {
  readonly into?: NumberArray | undefined;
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
  /**
   * An empty builder. A full collection that finds no instance of a class discards the code that V8 optimised for it,
   * and the next column would run at half speed.
   */
  static specimen: ColumnBuilder | undefined;
  private readonly into: NumberArray | undefined;
  private readonly index: RowIndex;
  private readonly values: GrowingArray;
  private batch: Uint8Array = NO_BATCH;
  private batchBytes = 0;
  private batchCount = 0;
  /** What the rows in the batch have in common. */
  private batchElement: Element;
  private batchStart: number | undefined = 0;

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
    this.values = new GrowingArray(decoder.to, into && apart ? into : newArray(decoder.to, values, true), into?.length);
    this.batchElement = decoder.definition.element;
  }

  /** Returns where the values lay, unless the row is NULL. */
  add(cell: unknown): Layout | undefined {
    if (cell === null || cell === undefined) {
      this.addNull();
      return undefined;
    }
    const { decoder } = this;
    const row = this.index.rows;
    let layout: Layout;
    try {
      layout = decoder.locate(cell);
      this.index.add(layout.count);
    } catch (error) {
      // A row in the batch may have a fault too, and comes first.
      this.flush();
      throw this.inRow(error, row);
    }
    const { element, bytes, count } = layout;
    const { copies, plan } = decoder.moverOf(element);
    const size = count * plan.stride;
    if (layout.missing) this.addAlone(layout, row);
    else if (copies) this.copy(bytes, count, plan.stride);
    else if (size <= LONGEST_BATCHED_ROW && Number.isInteger(size)) this.addToBatch(layout, size);
    else this.addAlone(layout, row);
    return layout;
  }

  /** Nothing waits in here, so the batch can be the workspace's own, which saves every byte a copy. */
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

  /** Adds rows that lie back to back, in one kernel call. Returns `false`, having added none, unless all are whole bare values. */
  addJoined(bytes: Uint8Array, sizes: readonly number[]): boolean {
    const { decoder, index } = this;
    const offsets = index.offsetsFor(sizes.length);
    let total = index.values;
    let end = 0;
    for (let row = 0, size = 0, count = 0; row < sizes.length; row++, end += size) {
      if (sizes[row] !== size) {
        size = sizes[row];
        count = decoder.bareCount(size);
      }
      if (count <= 0 || (decoder.looks && decoder.needsLook(bytes, end, end + size))) return false;
      total += count;
      offsets[index.rows + row + 1] = total;
    }
    const count = total - index.values;
    if (end !== bytes.length || count > index.room()) return false;
    this.flush();
    index.rows += sizes.length;
    index.values = total;
    this.writeRows({ element: decoder.definition.element, bytes, count, start: 0 });
    return true;
  }

  /** If the rows so far are all alike, makes room for `rows` such rows at once. */
  expectRows(rows: number): void {
    const { index } = this;
    if (index.isEven()) this.expectValues((index.values / index.rows) * rows);
    index.offsetsFor(rows - index.rows);
  }

  /** A wrong figure costs a copy, and changes no result. */
  expectValues(count: number): void {
    if (!this.into && count <= this.index.values + this.index.room()) this.values.expect(count);
  }

  finish(): Column {
    this.flush();
    if (this.index.rows > FEWEST_OPTIMISED) ColumnBuilder.specimen = new ColumnBuilder(this.decoder, {});
    return this.index.finish(this.values.join(this.into));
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

  private addArray(cells: readonly unknown[]): void {
    const { decoder } = this;
    let alike: AlikeCells | undefined;
    // A new model costs as much as some hundreds of rows save, so a column whose headers vary seldom gets one.
    let nextModel = cells.length > FEWEST_ALIKE ? 0 : Infinity;
    for (let row = 0, shortRuns = 0; row < cells.length; row++) {
      const first = row;
      if (decoder.bareSize > 0 || alike) row = this.addRun(cells, row, alike);
      if (row === cells.length) return;
      shortRuns = row - first < 2 ? shortRuns + 1 : 0;
      if (shortRuns > MOST_SHORT_RUNS) alike = undefined;
      const layout = this.add(cells[row]);
      if (!layout || row < nextModel) continue;
      alike = alikeCells(cells[row], layout, decoder);
      nextModel = row + ROWS_A_MODEL;
      shortRuns = 0;
    }
  }

  /** Takes rows that need no search for their values, while they fit. Returns the row that it stopped at. */
  private addRun(cells: readonly unknown[], first: number, alike: AlikeCells | undefined): number {
    const { decoder, index, values } = this;
    const { copies, plan } = decoder.mover;
    const joinsBatch = this.batchElement === plan.from && this.batchStart === (alike?.start ?? 0);
    const isText = typeof cells[first] === "string";
    if (isText && !readsTextRuns(decoder)) return first;
    // Placing a cell may spoil what lies after it, and that may be the rest of `into`.
    if (copies ? this.batchCount > 0 || ((alike || isText) && this.into) : !joinsBatch) return first;
    const stride = plan.stride | 0;
    const target = copies ? values.bytes() : this.batch;
    const start = copies ? values.used * stride : this.batchBytes;
    const run = { cells, first, index, target, start, end: Math.min(target.length, start + index.room() * stride) };
    const { rows: rowsBefore, values: valuesBefore } = index;
    if (alike) copyAlikeRun(run, alike);
    else if (isText) readTextRun(run, decoder);
    else copyBareRun(run, decoder);
    const count = index.values - valuesBefore;
    if (copies) values.reserve(count);
    else {
      this.batchBytes += count * stride;
      this.batchCount += count;
    }
    return first + index.rows - rowsBefore;
  }

  private copy(bytes: Uint8Array, count: number, size: number): void {
    if (this.batchCount > 0) this.flush();
    const at = this.values.reserve(count);
    copyInto(this.values.bytes(), bytes, at * size);
  }

  private addToBatch({ element, bytes, count, start }: Layout, size: number): void {
    const fits = this.batchBytes + size <= this.batch.length;
    if (!fits || element !== this.batchElement || start !== this.batchStart) {
      this.flush();
      const grown = Math.min(4 * Math.max(this.batch.length, size), BATCH_BYTES);
      if (!fits && grown > this.batch.length) this.batch = new Uint8Array(grown);
      this.batchElement = element;
      this.batchStart = start;
    }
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

  /** Decodes the rows that wait in the batch, so that any fault in them is thrown now. */
  flush(): void {
    const { batchCount: count, batchElement: element, batchStart: start } = this;
    if (count === 0) return;
    const bytes = this.batch.subarray(0, this.batchBytes);
    this.batchBytes = this.batchCount = 0;
    this.writeRows({ element, bytes, count, start });
  }

  /** Decodes rows that lie back to back and are in the index already. */
  private writeRows({ element, bytes, count, start }: Layout): void {
    const { decoder } = this;
    const mover = decoder.moverOf(element);
    const first = this.values.length;
    const at = this.values.reserve(count);
    const done = mover.move(bytes, this.values.block, at, count);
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
