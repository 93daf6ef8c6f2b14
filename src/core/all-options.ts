// The options of columns, and their union with those of types.ts.
import type { BlobError } from "./errors.js";
import type { DecodeOptions, DecodeOptionsFor, EncodeOptions } from "./types.js";

/** The options of the calls that give a column. */
export interface ColumnOptions {
  /**
   * What a NULL row becomes. `"keep"` gives it no values, and `"throw"` makes it `NULL_ELEMENT`. `"nan"` fills it with
   * NaN, so that `values` is a matrix; that needs `length` and a float result. The default is `"keep"`. With `length`, it
   * is `"nan"` for a float result and `"throw"` for any other.
   */
  nullRows?: "keep" | "throw" | "nan" | undefined;
  /** Gets the error of each row that cannot be decoded, and that row becomes NULL. What it throws ends the call. */
  onBadRow?: ((error: BlobError) => void) | undefined;
}

/** Every option's name. One object can serve both directions. */
export type AnyOptions<F> = DecodeOptionsFor<F> & Omit<EncodeOptions, "into"> & ColumnOptions;

/** Every option's name, for the calls that encode. */
export type AnyEncodeOptions = EncodeOptions & Omit<DecodeOptions, "into"> & ColumnOptions;
