import { firstPart, newArray } from "../core/arrays.js";
import type { NumberArray } from "../core/types.js";
import { unhex } from "../engine/hex.js";
import { run } from "../engine/run.js";
import { hexStart } from "../input/text.js";
import { borrowBytes } from "../input/to-bytes.js";
import type { Decoder } from "./decoder.js";

const PART_VALUES = 2048;

/**
 * Decodes hex a part at a time, without ever holding all its bytes. On anything unusual, such as a space or a
 * fault, it gives `undefined`, and the general path then reads the text or says what is wrong.
 */
export function decodeCleanHex(text: string, decoder: Decoder): NumberArray | undefined {
  const { definition, into, settings } = decoder;
  const { size } = definition.element;
  const start = hexStart(text, settings.encoding);
  const count = start < 0 ? 0 : decoder.plainCount((text.length - start) / 2);
  if (count === 0 || (into && into.length < count)) return undefined;

  const values = into ? firstPart(into, count) : newArray(decoder.to, count);
  const plan = decoder.plan(definition.element);
  for (let first = 0; first < count; first += PART_VALUES) {
    const length = Math.min(PART_VALUES, count - first);
    const bytes = borrowBytes(length * size);
    if (!unhex(text, start + 2 * first * size, bytes, settings.backend)) return undefined;
    if (run(plan, settings.backend, bytes, values, first, length) < length) return undefined;
  }
  return values;
}
