import type { RecordFormat } from "../core/record-types.js";
import type { BlobInput, Format, ParsedCell } from "../core/types.js";
import { decoderFor } from "./decoder.js";

/**
 * A blob's dimensions. Their product is the number of values, so an empty array gives `[0]` and a scalar `[]`. With
 * a codec, its options apply.
 *
 * @throws {BlobError} `BAD_LENGTH` for a truncated blob, `BAD_INPUT` for what is no blob, and `BAD_HEADER`, `BAD_TEXT`,
 * `OUT_OF_RANGE` or `TOO_LARGE` for other bad data.
 * @throws {TypeError} For a wrong format.
 * @example
 * shapeOf("[[1, 2, 3], [4, 5, 6]]", numberList("f64")); // → [2, 3]
 */
export function shapeOf<F extends Format | RecordFormat | { readonly decode: (cell: never) => unknown }>(
  blob: BlobInput | ParsedCell<F>,
  format: F,
): number[] {
  const { shape, count } = decoderFor(format, undefined, undefined).read(blob);
  return shape ? [...shape] : [count];
}
