import { copyInto, newArray, newBytes } from "../core/arrays.js";
import type { Column } from "../core/column-types.js";
import { type Element, elementOf } from "../core/elements.js";
import { checkLimit, MAX_BYTES, MAX_COLUMN_VALUES, MAX_LIST } from "../core/limits.js";
import type { Bytes, NaturalArrays, NumberArray } from "../core/types.js";
import { ListColumn } from "./column.js";

type Offsets = NaturalArrays["i32"];

const OFFSET = /* @__PURE__ */ elementOf("i32");
const newOffsets = (rows: number): Offsets => newArray(OFFSET, rows + 1) as Offsets;

/** Collects a column's offsets and validity. Until the end, a NULL row is marked by the complement of its offset. */
export class RowIndex {
  rows = 0;
  values = 0;
  private offsets: Offsets;
  private hasNull = false;
  private readonly limit: number;

  constructor(valueElement: Element, expectedRows: number) {
    this.limit = Math.min(MAX_COLUMN_VALUES, MAX_BYTES / valueElement.size);
    this.offsets = newOffsets(expectedRows);
  }

  /** How many more values a column can hold. */
  room(): number {
    return this.limit - this.values;
  }

  checkRoom(count: number): void {
    checkLimit("The number of values in the column", this.values + count, this.limit);
  }

  expect(rows: number): void {
    if (rows >= this.offsets.length && rows <= MAX_LIST) this.resize(rows);
  }

  /** There must be room. */
  add(count: number): void {
    this.values += count;
    if (++this.rows === this.offsets.length) this.resize(2 * this.rows);
    this.offsets[this.rows] = this.values;
  }

  isEven(): boolean {
    const count = this.values / this.rows;
    return count > 0 && this.offsets.subarray(0, this.rows + 1).every((offset, row) => offset === row * count);
  }

  addNull(count: number): void {
    this.checkRoom(count);
    this.add(count);
    this.offsets[this.rows] = ~this.values;
    this.hasNull = true;
  }

  /** The row that holds the column's value number `value`, and its index there. */
  find(value: number): { row: number; index: number } {
    const starts = this.offsets.subarray(0, this.rows + 1).map((offset) => (offset < 0 ? ~offset : offset));
    const row = starts.findIndex((start) => start > value) - 1;
    return { row, index: value - starts[row] };
  }

  finish<A extends NumberArray>(values: A): Column<A> {
    if (this.offsets.length > this.rows + 1) this.resize(this.rows);
    return new ListColumn(values, this.offsets, this.hasNull ? takeValidity(this.offsets) : null);
  }

  private resize(rows: number): void {
    const offsets = newOffsets(rows);
    copyInto(offsets, this.offsets.subarray(0, rows + 1), 0);
    this.offsets = offsets;
  }
}

/** Turns the marks of NULL rows in `offsets` into a bitmap. */
function takeValidity(offsets: Offsets): Bytes {
  const rows = offsets.length - 1;
  const validity = newBytes(Math.ceil(rows / 8));
  for (let row = 0; row < rows; row++) {
    if (offsets[row + 1] < 0) offsets[row + 1] = ~offsets[row + 1];
    else validity[row >> 3] |= 1 << (row & 7);
  }
  return validity;
}
