// The public types of columns.
import type { ColumnOptions } from "./all-options.js";
import type { Bytes, Decoded, DecodeOptions, NaturalArrays, NumberArray, OverAnyBuffer } from "./types.js";

/** The arrays of a `Column`, which are all that `postMessage` or `structuredClone` leaves of it. */
export interface ColumnParts<A extends object = NumberArray> {
  /** All rows, back to back. For records it has one array for each field. */
  readonly values: A;
  /** Row i is `values` from `offsets[i]` up to `offsets[i + 1]`. They count values, or records. */
  readonly offsets: Int32Array;
  /** One bit a row, lowest first, clear for NULL; `null` when no row is NULL. */
  readonly validity?: Uint8Array | null | undefined;
}

/** Rows of values in one array, in the layout of Arrow's List. `Null` is `never` where no row can be NULL. */
export interface Column<A extends object = NumberArray, Null extends null = null>
  extends ColumnParts<A>,
    Iterable<A | Null> {
  readonly offsets: NaturalArrays["i32"];
  readonly validity: Bytes | null;
  /** The number of rows. */
  readonly length: number;
  /**
   * A view of a row, or `null` for NULL. A negative row counts from the end.
   *
   * @throws {RangeError} If the row does not exist.
   * @example
   * const column = codec("u8").decodeColumn([Uint8Array.of(1, 2), null]);
   * column.at(0); // → Uint8Array [1, 2]
   * column.at(-1); // → null
   */
  at(row: number): A | Null;
  /**
   * A plain array of what `change` gives for each row. `change` gets a view of the row, or `null` for NULL.
   *
   * @throws {TypeError} If `change` is no function.
   * @throws {BlobError} `TOO_LARGE` past 100,000,000 rows.
   * @example
   * const column = codec("u8").decodeColumn([Uint8Array.of(1, 2), null]);
   * column.map((row) => row?.length ?? 0); // → [2, 0]
   */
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

/** A codec's column `C`, with the type of `into` for its values where that is given. */
export type ColumnIn<C, Into> = Into extends NumberArray
  ? C extends Column<object, infer Null>
    ? Column<Into, Null>
    : C
  : C;

/** The options that a call may add to a codec's. Those that change the result's type belong in the codec. */
export type AddedOptions<C, Into = IntoFor<C>> = Omit<DecodeOptions, "as" | "into" | "scale" | "bias"> &
  ColumnOptions & { into?: Into };

/** What `into` may be for a codec's column `C`. */
export type IntoFor<C> = (C extends { readonly values: infer A } ? OverAnyBuffer<A> : never) | undefined;
