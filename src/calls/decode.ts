import type { AnyOptions } from "../core/all-options.js";
import type { DecodedRecords, FieldTypes, RecordFormat, RecordOptions } from "../core/record-types.js";
import type {
  BlobInput,
  Decoded,
  DecodeOptions,
  DecodeOptionsFor,
  Format,
  Known,
  NumberArray,
  ParsedCell,
} from "../core/types.js";
import { decoderFor } from "./decoder.js";

/**
 * Decodes one blob. With a format of records, it gives one array for each field.
 *
 * @throws {BlobError} `BAD_LENGTH` for a truncated record or a wrong count, `BAD_INPUT` for what is no blob, `BAD_TEXT`
 * for bad text, `OUT_OF_RANGE` for a bool other than 0 or 1, `BAD_HEADER` or `TOO_LARGE`.
 * @throws {TypeError | RangeError} For a wrong option, or a record whose size varies.
 * @example
 * const point = record({ x: "u8", y: "u8" }, { layout: "packed" });
 * decode(Uint8Array.of(1, 2, 3, 4), point).y; // → Uint8Array [2, 4]
 */
export function decode<Fields extends FieldTypes>(
  blob: BlobInput,
  format: RecordFormat<Fields>,
  options?: RecordOptions,
): DecodedRecords<Fields>;
/**
 * Decodes one blob to a typed array with its own buffer.
 *
 * @throws {BlobError} `BAD_LENGTH` for a truncated blob or a wrong count, `BAD_INPUT` for what is no blob, and
 * `BAD_HEADER`, `BAD_TEXT`, `NULL_ELEMENT`, `OUT_OF_RANGE` or `TOO_LARGE` for other bad data.
 * @throws {TypeError} For a wrong format.
 * @example
 * decode(Uint8Array.of(0, 1, 1, 0), "u16be"); // → Uint16Array [1, 256]
 */
export function decode<F extends Format>(blob: BlobInput | ParsedCell<F>, format: F): Decoded<F>;
/**
 * Decodes one blob to a typed array, with options that convert, scale or check the values. The array has its own
 * buffer, unless `into` or `copy: false` is given.
 *
 * @throws {BlobError} `BAD_LENGTH` for a truncated blob or a wrong count, `BAD_INPUT` for what is no blob, and
 * `BAD_HEADER`, `BAD_TEXT`, `NULL_ELEMENT`, `OUT_OF_RANGE` or `TOO_LARGE` for other bad data.
 * @throws {TypeError | RangeError} For a wrong format or option.
 * @example
 * decode("00010100", "u16be", { encoding: "hex", scale: 0.5 }); // → Float64Array [0.5, 128]
 */
export function decode<F extends Format, const O extends DecodeOptionsFor<F> | undefined>(
  blob: BlobInput | ParsedCell<F>,
  format: F,
  options: Known<O, AnyOptions<F>>,
): Decoded<F, O>;
export function decode(blob: unknown, format: unknown, options?: DecodeOptions<NumberArray>): object {
  const into = options?.into;
  return decoderFor(format, options, into).decode(blob, into);
}
