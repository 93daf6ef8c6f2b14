import { newArray, newBytes } from "../arrays.js";
import { elementOf } from "../elements.js";
import { checkLimit, MAX_COLUMN_VALUES } from "../limits.js";
import type { NaturalArrays, NumberArray } from "../types.js";
import { type Column, ListColumn } from "./column.js";
import { Pile } from "./pile.js";

/** Collects a column's offsets and validity. Until the end, a NULL row is marked by the complement of its offset. */
export class RowIndex {
  rows = 0;
  values = 0;
  private hasNull = false;
  private readonly ends: Pile;

  constructor(expectedRows = 0) {
    const element = elementOf("i32");
    this.ends = new Pile(element, newArray(element, expectedRows + 1));
    this.ends.reserve(1);
  }

  add(count: number): void {
    checkLimit("The number of values in the column", this.values + count, MAX_COLUMN_VALUES);
    this.values += count;
    this.push(this.values);
  }

  addNull(): void {
    this.hasNull = true;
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
    const offsets = this.ends.join() as NaturalArrays["i32"];
    const validity = this.hasNull ? newBytes(Math.ceil(this.rows / 8)) : null;
    for (let row = 0; validity && row < this.rows; row++) {
      if (offsets[row + 1] < 0) offsets[row + 1] = ~offsets[row + 1];
      else validity[row >> 3] |= 1 << (row & 7);
    }
    return new ListColumn(values, offsets, validity);
  }
}
