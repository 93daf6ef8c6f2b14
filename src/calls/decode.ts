import type { DecodedRecords, FieldTypes, RecordFormat, RecordOptions } from "../core/record-types.js";
import type {
  AnyOptions,
  BlobInput,
  Decoded,
  DecodeOptions,
  DecodeOptionsFor,
  Format,
  Known,
  NumberArray,
} from "../core/types.js";
import { decoderFor } from "./decoder.js";

/** The records in a blob, as one array for each field. */
export function decode<Fields extends FieldTypes>(
  blob: BlobInput,
  format: RecordFormat<Fields>,
  options?: RecordOptions,
): DecodedRecords<Fields>;
/**
 * The values in a blob, as a typed array with its own buffer unless `into` or `copy: false` says otherwise.
 *
 * @example decode(row.samples, "f64le")
 */
export function decode<F extends Format>(blob: BlobInput, format: F): Decoded<F>;
/** The values in a blob, as the options say. */
export function decode<F extends Format, const O extends DecodeOptionsFor<F> | undefined>(
  blob: BlobInput,
  format: F,
  options: Known<O, AnyOptions<F>>,
): Decoded<F, O>;
export function decode(blob: BlobInput, format: unknown, options?: DecodeOptions<NumberArray>): object {
  const into = options?.into;
  return decoderFor(format, options, into).decode(blob, into);
}
