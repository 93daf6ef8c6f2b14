import type { BlobInput, Decoded, DecodeOptions, DecodeOptionsFor, Format, NumberArray } from "../core/types.js";
import { decoderFor } from "./decoder.js";

/**
 * The values in a blob, as a typed array with its own buffer unless `into` or `copy: false` says otherwise.
 *
 * @example decode(row.samples, "f64le")
 */
export function decode<F extends Format, const O extends DecodeOptionsFor<F> | undefined = undefined>(
  blob: BlobInput,
  format: F,
  options?: O,
): Decoded<F, O>;
export function decode(blob: BlobInput, format: Format, options?: DecodeOptions<NumberArray>): NumberArray {
  const into = options?.into;
  return decoderFor(format, options, into).decode(blob, into);
}
