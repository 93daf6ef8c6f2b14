import type { Encoded, EncodeOptions, Format, Values } from "../core/types.js";
import { encoderFor, roomFor } from "./encoder.js";

/**
 * The bytes of a typed array, or of an array of numbers or bigints, ready to bind to a query.
 *
 * @example encode(samples, "f64be")
 */
export function encode<O extends EncodeOptions | undefined = undefined>(
  values: Values,
  format: Format,
  options?: O,
): Encoded<O>;
export function encode(values: Values, format: Format, options?: EncodeOptions): Uint8Array {
  const into = options?.into;
  return encoderFor(format, options, into).encode(values, roomFor(into));
}
