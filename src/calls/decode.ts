import { newArray, roomIn } from "../core/arrays.js";
import { ARRAY_TYPES } from "../core/elements.js";
import { readOptions } from "../core/options.js";
import type { BlobInput, Decoded, DecodeOptions, DecodeOptionsFor, Format, NumberArray } from "../core/types.js";
import type { Layout } from "../formats/definition.js";
import { definitionOf } from "../formats/numbers.js";
import { blobBytes } from "../input/to-bytes.js";
import { decodeCleanHex } from "./decode-hex.js";
import { Decoder } from "./decoder.js";
import { decodePlainly } from "./plain.js";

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
  return decodePlainly(blob, format, options) ?? decodeFully(blob, format, options);
}

function decodeFully(blob: BlobInput, format: Format, options: DecodeOptions<NumberArray> | undefined): NumberArray {
  const decoder = new Decoder(definitionOf(format), readOptions(options));
  const { into, settings, to } = decoder;
  const fromHex = typeof blob === "string" && decodeCleanHex(blob, decoder);
  if (fromHex) return fromHex;
  const layout = decoder.locate(blobBytes(blob, settings));
  if (!settings.copy && !into && canShare(decoder, layout)) {
    return new ARRAY_TYPES[to.array](layout.bytes.buffer, layout.bytes.byteOffset, layout.count);
  }
  const values = into ? roomIn(into, layout.count) : newArray(to, layout.count);
  decoder.write(layout, values, 0);
  return values;
}

function canShare(decoder: Decoder, { element, bytes, missing }: Layout): boolean {
  return decoder.plan(element).isCopy && !missing && bytes.byteOffset % element.size === 0;
}
