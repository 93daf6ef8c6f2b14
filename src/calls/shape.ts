import type { BlobInput, Format } from "../core/types.js";
import { definitionOf } from "../formats/numbers.js";
import { readLayout } from "../formats/read.js";
import { diagnoseBytes } from "../input/diagnose.js";
import { toBytes } from "../input/to-bytes.js";

/** A blob's dimensions. Their product is the number of values, so an empty array gives `[0]` and a scalar `[]`. */
export function shapeOf(blob: BlobInput, format: Format): number[] {
  const { shape, count } = readLayout(definitionOf(format), toBytes(blob), { explain: diagnoseBytes });
  return shape ? [...shape] : [count];
}
