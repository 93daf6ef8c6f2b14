import { elementOfArray } from "../core/arrays.js";
import { BlobError, describe, mistake } from "../core/errors.js";
import type { Bytes, ColumnOptions, Decoded, DecodeOptions, NaturalArrays, NumberArray } from "../core/types.js";

/** The arrays of a `Column`, which are all that `postMessage` or `structuredClone` leaves of it. */
export interface ColumnParts<A extends NumberArray = NumberArray> {
  /** All rows, back to back. */
  readonly values: A;
  /** Row i is `values` from `offsets[i]` up to `offsets[i + 1]`. */
  readonly offsets: Int32Array;
  /** One bit a row, lowest first, clear for NULL; `null` when no row is NULL. */
  readonly validity?: Uint8Array | null | undefined;
}

/** Rows of values in one array, in the layout of Arrow's List. `Null` is `never` where no row can be NULL. */
export interface Column<A extends NumberArray = NumberArray, Null extends null = null>
  extends ColumnParts<A>,
    Iterable<A | Null> {
  readonly offsets: NaturalArrays["i32"];
  readonly validity: Bytes | null;
  /** The number of rows. */
  readonly length: number;
  /** A view of a row, or `null` for NULL. A negative row counts from the end. One that does not exist is a `RangeError`. */
  at(row: number): A | Null;
  /** A plain array of what `change` gives for each row. */
  map<Result>(change: (values: A | Null, row: number) => Result): Result[];
}

/** `null`, unless the options rule NULL rows out. */
export type NullRow<O> = [O] extends [{ readonly nullRows: "throw" }] ? never : null;

/** The column that decoding with a format and options gives. */
export type DecodedColumn<F, O = undefined> = Column<Decoded<F, O>, NullRow<O>>;

/** The part of a codec that says what column it gives. */
export interface ColumnCodec<C = unknown> {
  readonly decodeColumn: (cells: never) => C;
}

/** The options that a call may add to a codec's. Those that change the result's type belong in the codec. */
export type AddedOptions<C> = Omit<DecodeOptions, "as" | "into" | "scale" | "bias"> &
  ColumnOptions & { into?: (C extends { readonly values: infer A extends NumberArray } ? A : never) | undefined };

export class ListColumn<A extends NumberArray> implements Column<A> {
  readonly length: number;

  constructor(
    readonly values: A,
    readonly offsets: NaturalArrays["i32"],
    readonly validity: Bytes | null,
  ) {
    this.length = offsets.length - 1;
  }

  at(place: number): A | null {
    const { length } = this;
    if (!Number.isInteger(place) || place < -length || place >= length) {
      throw mistake("row", `a whole number below ${length}, and at least ${-length}`, place, RangeError);
    }
    const row = place < 0 ? length + place : place;
    return isNullRow(this.validity, row) ? null : (this.values.subarray(this.offsets[row], this.offsets[row + 1]) as A);
  }

  map<Result>(change: (values: A | null, row: number) => Result): Result[] {
    if (typeof change !== "function") throw mistake("map's argument", "a function", change);
    const results: Result[] = [];
    for (let row = 0; row < this.length; row++) results.push(change(this.at(row), row));
    return results;
  }

  *[Symbol.iterator](): Iterator<A | null> {
    for (let row = 0; row < this.length; row++) yield this.at(row);
  }
}

export function isNullRow(validity: Uint8Array | null, row: number): boolean {
  return validity !== null && !(validity[row >> 3] & (1 << (row & 7)));
}

/** Checks the parts and makes a `Column` of them, without a copy. Use it on a column that came through `postMessage`. */
export function toColumn<A extends NumberArray>(parts: ColumnParts<A>): Column<A> {
  if (typeof parts !== "object" || parts === null) throw mistake("The parts", "{ values, offsets, validity }", parts);
  const { values, offsets, validity = null } = parts;
  if (!elementOfArray(values)) throw badPart("values", "a typed array", values);
  if (elementOfArray(offsets)?.type !== "i32") throw badPart("offsets", "an Int32Array", offsets);
  if (validity !== null && elementOfArray(validity)?.type !== "u8")
    throw badPart("validity", "a Uint8Array or null", validity);
  const rows = offsets.length - 1;
  if (rows < 0) throw new BlobError("BAD_LENGTH", "offsets is empty, but has one more entry than there are rows.");
  if (offsets[0] !== 0 || offsets[rows] !== values.length) {
    const found = `offsets runs from ${offsets[0]} to ${offsets[rows]}`;
    throw new BlobError("BAD_LENGTH", `${found}, but must run from 0 to the ${values.length} values.`);
  }
  for (let row = 0; row < rows; row++) {
    if (offsets[row + 1] < offsets[row])
      throw new BlobError("BAD_LENGTH", `row ${row} ends before it starts.`, { row });
  }
  if (validity && 8 * validity.length < rows) {
    throw new BlobError("BAD_LENGTH", `validity has ${8 * validity.length} bits, but there are ${rows} rows.`);
  }
  return new ListColumn(values, offsets as NaturalArrays["i32"], validity as Bytes | null);
}

function badPart(name: string, wanted: string, part: unknown): BlobError {
  return new BlobError("BAD_INPUT", `${name} must be ${wanted}; got ${describe(part)}.`);
}
