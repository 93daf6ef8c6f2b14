import { attached } from "../core/arrays.js";
import type { Column } from "../core/column-types.js";
import { mistake } from "../core/errors.js";
import { checkRowCount } from "../core/limits.js";
import type { Bytes, NaturalArrays, NumberArray } from "../core/types.js";

export type Offsets = NaturalArrays["i32"];

/** All of a `Column` but how a row is cut out of its values. */
export abstract class BaseColumn<A extends object> implements Column<A> {
  readonly length: number;

  constructor(
    readonly values: A,
    readonly offsets: Offsets,
    readonly validity: Bytes | null,
  ) {
    this.length = offsets.length - 1;
  }

  protected abstract part(start: number, end: number): A;

  at(place: number): A | null {
    const { length } = this;
    if (!Number.isInteger(place) || place < -length || place >= length) {
      throw mistake("row", `a whole number below ${length}, and at least ${-length}`, place, RangeError);
    }
    checkIndex(this);
    const row = place < 0 ? length + place : place;
    return isNullRow(this.validity, row) ? null : this.part(this.offsets[row], this.offsets[row + 1]);
  }

  map<Result>(change: (values: A | null, row: number) => Result): Result[] {
    if (typeof change !== "function") throw mistake("map's argument", "a function", change);
    checkRowCount(this.length);
    const results: Result[] = [];
    for (let row = 0; row < this.length; row++) results.push(change(this.at(row), row));
    return results;
  }

  *[Symbol.iterator](): Iterator<A | null> {
    for (let row = 0; row < this.length; row++) yield this.at(row);
  }
}

export class ListColumn<A extends NumberArray> extends BaseColumn<A> {
  protected part(start: number, end: number): A {
    return attached(this.values).subarray(start, end) as A;
  }
}

/** Offsets or a validity that were transferred would read as empty or NULL rows. */
export function checkIndex({ offsets, validity }: BaseColumn<object>): void {
  attached(offsets);
  if (validity) attached(validity);
}

function isNullRow(validity: Uint8Array | null, row: number): boolean {
  return validity !== null && !(validity[row >> 3] & (1 << (row & 7)));
}
