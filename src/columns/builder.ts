// Builds a Column a row at a time. It checks each row and notes its place, and a sink moves the values.
import type { Decoder } from "../calls/decoder.js";
import { checkAttached, newArray, viewOf } from "../core/arrays.js";
import { bufferBytes } from "../core/binary.js";
import type { Column } from "../core/column-types.js";
import type { Element, RecordSplitter } from "../core/elements.js";
import { BlobError, inRow, type RowName } from "../core/errors.js";
import type { Settings } from "../core/options.js";
import type { NumberArray } from "../core/types.js";
import { type Layout, marginsOf } from "../formats/definition.js";
import { type Extent, type Tally, valuesIn } from "./extent.js";
import { GrowingArray } from "./growing-array.js";
import { RowIndex } from "./row-index.js";
import { BatchingSink, CopyingSink, type Sink, SwappingSink } from "./sinks.js";

const NO_BATCH = new Uint8Array(0);

export interface BuilderOptions {
  readonly into?: NumberArray | undefined;
  /** The number of the first row, in errors. */
  readonly firstRow?: number;
  readonly nameRow?: (row: number) => RowName;
  readonly extent?: Extent | undefined;
}

const KEEP = 'Give nullRows: "keep", and find each row by its offsets.';

export function checkNullRows({ settings, nullRows, to }: Decoder): void {
  if (nullRows === "throw" && settings.onBadRow) {
    const clash = settings.nullRows
      ? 'so it does not go with nullRows: "throw".'
      : `and only floats can fill its length. ${KEEP}`;
    throw new TypeError(`onBadRow makes a bad row NULL, ${clash}`);
  }
  if (nullRows !== "nan") return;
  if (settings.length === undefined)
    throw new TypeError('nullRows: "nan" needs length, the number of values in a row.');
  if (!to.float) throw new TypeError('nullRows: "nan" needs a float result. Give as: "f32" or "f64".');
}

function nullRow({ nullRows }: Settings): BlobError {
  if (nullRows) return new BlobError("NULL_ELEMENT", 'The row is NULL, but nullRows is "throw".');
  return new BlobError("NULL_ELEMENT", "The row is NULL, and only floats can fill its length.", {
    option: "nullRows",
    cure: KEEP,
  });
}

export class ColumnBuilder {
  private readonly index: RowIndex;
  private readonly values: GrowingArray;
  /** For records, it stands in for `values`. */
  private readonly splitter: RecordSplitter | undefined;
  private sink: Sink;
  /** Memory for short rows to gather in. Where it is the workspace's own, the kernels reach it without a copy. */
  private batch: Uint8Array = NO_BATCH;
  /** What the rows in the sink share: how their values are stored, and where in a cell those start. */
  private element: Element;
  private start: number | undefined;
  /** What the column is expected to hold, until room has been made for it. */
  private tally: Tally | undefined;

  constructor(
    private readonly decoder: Decoder,
    private readonly options: BuilderOptions,
  ) {
    const { into, extent: { rows = 0, values = 0, apart } = {} } = options;
    const { to } = decoder;
    if (into) checkAttached(into);
    checkNullRows(decoder);
    this.index = new RowIndex(to, rows);
    this.index.checkRoom(values);
    this.splitter = to.record?.splitter(values, decoder.settings.backend);
    const first = into && apart ? into : newArray(to, to.record ? 0 : values, true);
    this.values = new GrowingArray(to, first, into?.length);
    this.element = decoder.definition.element;
    this.start = decoder.header;
    this.sink = this.newSink();
  }

  /** This and all that it calls for a plain cell are kept short, so that they are inlined into one loop. */
  add(cell: unknown): void {
    const { decoder, index } = this;
    const count = cell instanceof Uint8Array ? decoder.plainCount(cell, 0, cell.length) : 0;
    if (count > 0 && count <= index.room()) {
      index.add(count);
      this.sink.add(decoder.plainValues(cell as Uint8Array), count);
    } else if (cell === null || cell === undefined) this.addNull();
    else if (cell instanceof ArrayBuffer) this.addBuffer(cell);
    else this.addLocated(cell);
  }

  /** Adds all the rows of the column, where they are at hand with no waiting between them. */
  addAll(cells: Iterable<unknown>): void {
    // Nothing waits in here, so the workspace can lend its own batch. A call from a row's own code then finds none.
    const space = this.decoder.mover.spaceFor(this.options.into);
    const { batch } = space;
    space.batch = undefined;
    try {
      this.batch = batch ?? NO_BATCH;
      this.sink = this.newSink();
      if (Array.isArray(cells)) for (let row = 0; row < cells.length; row++) this.add(cells[row]);
      else for (const cell of cells) this.add(cell);
      this.flush();
    } finally {
      space.batch = batch;
    }
  }

  /** Takes the fault of the next row in place of its cell. */
  refuse(error: unknown): void {
    const { onBadRow } = this.decoder.settings;
    // A row that waits may have a fault too, and comes first.
    this.flush();
    const fault = this.inRow(error, this.index.rows);
    if (!onBadRow || !(fault instanceof BlobError)) throw fault;
    onBadRow(fault);
    this.addNull();
  }

  /**
   * Adds plain cells that lie back to back between their `offsets`, and may overwrite them. It starts at the cell
   * `first`, and returns `last` or the place of an earlier cell that is empty or not plain.
   */
  addJoined(cells: Uint8Array, offsets: ArrayLike<number>, first: number, last: number): number {
    const { decoder, index } = this;
    const { header, margins } = decoder;
    const before = index.values;
    let end = offsets[first];
    let next = first;
    for (; next < last; next++) {
      const start = offsets[next];
      const size = offsets[next + 1] - start;
      const count = decoder.plainCount(cells, start, size);
      if (count === 0 || count > index.room()) break;
      index.add(count);
      // The values are pushed together, so that they move in one piece.
      if (margins > 0) cells.copyWithin(end, start + header, start + header + size - margins);
      end += size - margins;
    }
    if (next > first) this.sink.add(viewOf(cells, offsets[first], end), index.values - before);
    return next;
  }

  isEven(): boolean {
    return this.index.isEven();
  }

  /** Makes room at once for `rows` rows like those so far. A wrong figure costs only a copy. */
  expectRows(rows: number): void {
    this.expectValues((this.index.values / this.index.rows) * rows);
  }

  /** Makes room at once for the whole column. Where a format has a header, that waits until a cell shows its size. */
  expect(tally: Tally): void {
    this.index.expect(tally.rows);
    if (marginsOf(this.decoder.definition)) this.expectValues(valuesIn(tally, this.decoder, this.decoder.margins));
    else this.tally = tally;
  }

  /** Decodes the rows that wait, so that any fault in them is thrown now. */
  flush(): void {
    this.sink.flush();
  }

  finish(): Column<object> {
    this.flush();
    const column = this.index.finish(this.values.join(this.options.into));
    const { record } = this.decoder.to;
    return record && this.splitter ? record.column(this.splitter.finish(), column) : column;
  }

  private expectValues(count: number): void {
    const { index } = this;
    if (!this.options.into && count <= index.values + index.room()) (this.splitter ?? this.values).expect(count);
  }

  private addBuffer(cell: ArrayBuffer): void {
    const bytes = bufferBytes(cell);
    if (bytes) this.add(bytes);
    else this.addLocated(cell);
  }

  private addNull(): void {
    const { nullRows, settings } = this.decoder;
    const { length = 0 } = settings;
    if (nullRows !== "keep") this.flush();
    if (nullRows === "throw") throw this.inRow(nullRow(settings), this.index.rows);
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
      if (decoder.settings.onBadRow) decoder.checkValues(layout);
    } catch (error) {
      this.refuse(error);
      return;
    }
    const { element, bytes, count, start, missing } = layout;
    if (count > index.room()) this.refuseOverflow(count);
    index.add(count);
    if (count === 0) return;
    if (this.tally && !missing && cell instanceof Uint8Array) {
      this.expectValues(valuesIn(this.tally, decoder, cell.length - Math.ceil(count * decoder.mover.plan.stride)));
      this.tally = undefined;
    }
    if (element !== this.element || start !== this.start) this.expectOther(element, start);
    this.sink.add(bytes, count);
    if (!missing) return;
    this.flush();
    const first = values.reserve(0) - count;
    for (const at of missing) values.block[first + at] = NaN;
  }

  /** A column that is too large is no one row's fault, so `onBadRow` is not told. */
  private refuseOverflow(count: number): void {
    this.flush();
    try {
      this.index.checkRoom(count);
    } catch (error) {
      throw this.inRow(error, this.index.rows);
    }
  }

  /** Only a header can change these, and a format with a header has no plain cells. */
  private expectOther(element: Element, start: number | undefined): void {
    this.flush();
    this.start = start;
    if (element === this.element) return;
    this.element = element;
    this.sink = this.newSink();
  }

  private newSink(): Sink {
    const { decoder, values, splitter, element, batch } = this;
    const mover = decoder.moverOf(element);
    const { stride } = mover.plan;
    if (mover.copies && !splitter) return new CopyingSink(values);
    if (mover.columnSwap) return new SwappingSink(values, mover.columnSwap);
    const convert = (bytes: Uint8Array, count: number): number => {
      const at = values.reserve(count);
      return mover.move(bytes, values.block, at, count);
    };
    return new BatchingSink(stride, batch, (bytes, count) => {
      const first = splitter?.count ?? values.length;
      const done = splitter ? splitter.add(bytes) : convert(bytes, count);
      if (done === count) return;
      const { row, index } = this.index.find(first + done);
      const rowBytes = bytes.subarray((done - index) * stride);
      throw this.inRow(decoder.refusal({ element, bytes: rowBytes, start: this.start }, index), row);
    });
  }

  private inRow(error: unknown, row: number): unknown {
    const { firstRow = 0, nameRow } = this.options;
    return inRow(error, firstRow + row, nameRow?.(firstRow + row));
  }
}
