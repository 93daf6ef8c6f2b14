import type { RecordFormat } from "../core/record-types.js";
import type { BlobInput, Format } from "../core/types.js";
import { decoderFor } from "./decoder.js";

/**
 * A blob's dimensions. Their product is the number of values, so an empty array gives `[0]` and a scalar `[]`.
 * With a codec, its options apply.
 */
export function shapeOf(
  blob: BlobInput,
  format: Format | RecordFormat | { readonly decode: (cell: never) => unknown },
): number[] {
  const { shape, count } = decoderFor(format, undefined, undefined).read(blob);
  return shape ? [...shape] : [count];
}
