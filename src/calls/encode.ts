import type { FieldTypes, RecordFormat, RecordOptions, RecordsInput } from "../core/record-types.js";
import type { AnyEncodeOptions, Bytes, Encoded, EncodeOptions, Format, Known, Values } from "../core/types.js";
import { encoderFor, roomFor } from "./encoder.js";

/** The bytes of records, from one array for each field. */
export function encode<Fields extends FieldTypes>(
  fields: NoInfer<RecordsInput<Fields>>,
  format: RecordFormat<Fields>,
  options?: RecordOptions,
): Bytes;
/**
 * The bytes of a typed array, or of an array of numbers or bigints, as a plain Uint8Array. Some drivers store that as
 * text: a `codec` gives a Buffer, which all of them bind.
 *
 * @example encode(samples, "f64be")
 */
export function encode(values: Values, format: Format): Bytes;
/** The bytes of some values, as the options say. */
export function encode<O extends EncodeOptions | undefined>(
  values: Values,
  format: Format,
  options: Known<O, AnyEncodeOptions>,
): Encoded<O>;
export function encode(values: unknown, format: unknown, options?: EncodeOptions): Uint8Array {
  const into = options?.into;
  return encoderFor(format, options, into).encode(values, roomFor(into));
}
