import { newArray, newBytes } from "../core/arrays.js";
import { type Element, elementOf } from "../core/elements.js";
import { checkLimit, MAX_BYTES, MAX_COLUMN_VALUES } from "../core/limits.js";
import type { Bytes, NaturalArrays, NumberArray } from "../core/types.js";
import { type Column, ListColumn } from "./column.js";
import { GrowingArray } from "./growing-array.js";

/** Collects a column's offsets and validity. Until the end, a NULL row is marked by the complement of its offset. */
export class RowIndex {
  rows = 0;
  values = 0;
  private readonly ends: GrowingArray;
  private readonly limit: number;

  constructor(valueElement: Element, expectedRows: number) {
    this.limit = mostValues(valueElement);
    const element = elementOf("i32");
    this.ends = new GrowingArray(element, newArray(element, expectedRows + 1));
    this.ends.reserve(1);
  }

  checkRoom(count: number): void {
    checkLimit("The number of values in the column", this.values + count, this.limit);
  }

  add(count: number): void {
    this.checkRoom(count);
    this.values += count;
    this.push(this.values);
  }

  addNull(): void {
    this.push(~this.values);
  }

  private push(end: number): void {
    const at = this.ends.reserve(1);
    (this.ends.block as Int32Array)[at] = end;
    this.rows++;
  }

  /** The row that holds the column's value number `value`, and its index there. */
  find(value: number): { row: number; index: number } {
    const { offsets } = this.finish(newBytes(0));
    const row = offsets.findIndex((offset) => offset > value) - 1;
    return { row, index: value - offsets[row] };
  }

  finish<A extends NumberArray>(values: A): Column<A> {
    return columnFrom(values, this.ends.join() as NaturalArrays["i32"]);
  }
}

export function mostValues(element: Element): number {
  return Math.min(MAX_COLUMN_VALUES, MAX_BYTES / element.size);
}

/** Turns the marks of NULL rows in `offsets` into a bitmap. */
export function columnFrom<A extends NumberArray>(values: A, offsets: NaturalArrays["i32"]): Column<A> {
  const rows = offsets.length - 1;
  let validity: Bytes | null = null;
  for (let row = 0; row < rows; row++) {
    if (offsets[row + 1] >= 0) continue;
    offsets[row + 1] = ~offsets[row + 1];
    validity ??= newBytes(Math.ceil(rows / 8))
      .fill(255, 0, rows >> 3)
      .fill((1 << (rows & 7)) - 1, rows >> 3);
    validity[row >> 3] &= ~(1 << (row & 7));
  }
  return new ListColumn(values, offsets, validity);
}
