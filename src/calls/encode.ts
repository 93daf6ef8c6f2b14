import type { AnyEncodeOptions } from "../core/all-options.js";
import type { FieldTypes, RecordFormat, RecordOptions, RecordsInput } from "../core/record-types.js";
import type { BindableBytes, Encoded, EncodeOptions, Format, Known, Values } from "../core/types.js";
import { encodeCell } from "./cell.js";
import { descriptionOf } from "./description.js";
import { encoderFor, roomFor } from "./encoder.js";

/**
 * Encodes one blob, as a Buffer where the runtime has them. With a format of records, it takes one array for each
 * field.
 *
 * @throws {BlobError} `BAD_LENGTH` for fields of unequal length, `OUT_OF_RANGE` for a value or a text that does not
 * fit, `BAD_INPUT` for a value of the wrong type, `BAD_TEXT` for a text that cannot be stored, or `TOO_LARGE`.
 * @throws {TypeError | RangeError} For a missing field, a wrong option, or a format that cannot be encoded.
 * @example
 * const point = record({ x: "u8", y: "u8" }, { layout: "packed" });
 * encode({ x: [1, 3], y: [2, 4] }, point); // → <Buffer 01 02 03 04>
 */
export function encode<Fields extends FieldTypes>(
  fields: NoInfer<RecordsInput<Fields>>,
  format: RecordFormat<Fields>,
  options?: RecordOptions,
): BindableBytes;
/**
 * Encodes one cell as the codec's own `encode` does: a Buffer, or a string if the codec stores text. `options` add to
 * the codec's.
 *
 * @throws {BlobError} `OUT_OF_RANGE` for a value that the format cannot hold, `BAD_INPUT` for what is no number,
 * `BAD_LENGTH` for a wrong count, `BAD_TEXT` for a record's text that cannot be stored, or `TOO_LARGE`.
 * @throws {TypeError | RangeError} For an option that is wrong or that the codec has too, or a codec that cannot
 * encode.
 * @example
 * encode([1, 300], codec("u8"), { overflow: "clamp" }); // → <Buffer 01 ff>
 */
export function encode<Row, Cell, Given extends NoInfer<Row>>(
  values: Given,
  codec: { readonly encodeColumn: (rows: Iterable<Row>) => (Cell | null)[] },
  options?: Omit<EncodeOptions, "into">,
): Cell | Extract<Given, null | undefined>;
/**
 * Encodes a typed array, or an array of numbers or bigints, as one blob: a Buffer, where the runtime has them.
 *
 * @throws {BlobError} `OUT_OF_RANGE` for a value that the format cannot hold, `BAD_INPUT` for what is no number,
 * `BAD_LENGTH` for a wrong count, or `TOO_LARGE`.
 * @throws {TypeError} For a format that is wrong or cannot be encoded.
 * @example
 * encode([1, 256], "u16be"); // → <Buffer 00 01 01 00>
 */
export function encode(values: Values, format: Format): BindableBytes;
/**
 * Encodes numbers as one blob, with options that scale, clamp or check them. It gives a Buffer where the runtime has
 * them, or the written part of `into`.
 *
 * @throws {BlobError} `OUT_OF_RANGE` for a value that the format cannot hold, `BAD_INPUT` for what is no number,
 * `BAD_LENGTH` for a wrong count, or `TOO_LARGE`.
 * @throws {TypeError | RangeError} For a wrong option, or a format that is wrong or cannot be encoded.
 * @example
 * encode([0.5, 99], "u8", { scale: 0.25, overflow: "clamp" }); // → <Buffer 02 ff>
 */
export function encode<O extends EncodeOptions | undefined>(
  values: Values,
  format: Format,
  options: Known<O, AnyEncodeOptions>,
): Encoded<O>;
export function encode(values: unknown, format: unknown, options?: EncodeOptions): unknown {
  const into = options?.into;
  const encoder = encoderFor(format, options, into);
  const isCodec = typeof format !== "string" && descriptionOf(format) !== undefined;
  return isCodec ? encodeCell(values, encoder) : encoder.encode(values, roomFor(into));
}
