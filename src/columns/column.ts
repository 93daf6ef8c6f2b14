import { mistake } from "../core/errors.js";
import type { Bytes, NaturalArrays, NumberArray } from "../core/types.js";

/** Rows of values in one array, in the layout of Arrow's List. */
export interface Column<A extends NumberArray = NumberArray> extends Iterable<A | null> {
  /** All rows, back to back. */
  readonly values: A;
  /** Row i is `values` from `offsets[i]` up to `offsets[i + 1]`. */
  readonly offsets: NaturalArrays["i32"];
  /** One bit a row, lowest first, clear for NULL; `null` when no row is NULL. */
  readonly validity: Bytes | null;
  /** The number of rows. */
  readonly length: number;
  /** A view of a row, or `null` for NULL. A row that does not exist is a `RangeError`. */
  at(row: number): A | null;
}

export class ListColumn<A extends NumberArray> implements Column<A> {
  readonly length: number;

  constructor(
    readonly values: A,
    readonly offsets: NaturalArrays["i32"],
    readonly validity: Bytes | null,
  ) {
    this.length = offsets.length - 1;
  }

  at(row: number): A | null {
    if (!Number.isInteger(row) || row < 0 || row >= this.length) {
      throw mistake("row", `a whole number below ${this.length}`, row, RangeError);
    }
    if (this.validity && !(this.validity[row >> 3] & (1 << (row & 7)))) return null;
    return this.values.subarray(this.offsets[row], this.offsets[row + 1]) as A;
  }

  *[Symbol.iterator](): Iterator<A | null> {
    for (let row = 0; row < this.length; row++) yield this.at(row);
  }
}
