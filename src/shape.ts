import { codecOf } from "./formats/numbers.js";
import { withDiagnosis } from "./input/diagnose.js";
import { toBytes } from "./input/to-bytes.js";
import { DEFAULTS } from "./options.js";
import type { BlobInput, Format } from "./types.js";

/** A blob's dimensions. Their product is the number of values, so an empty array gives `[0]` and a scalar `[]`. */
export function shapeOf(blob: BlobInput, format: Format): number[] {
  const codec = codecOf(format);
  const bytes = toBytes(blob);
  try {
    const { shape, count } = codec.read(bytes, DEFAULTS, false);
    return shape ? [...shape] : [count];
  } catch (error) {
    throw withDiagnosis(error, bytes, codec);
  }
}
