import { Decoder } from "../calls/decoder.js";
import { newArray } from "../core/arrays.js";
import { DEFAULTS } from "../core/options.js";
import type { FormatDefinition } from "../formats/definition.js";

const PREVIEW_VALUES = 8;

/** The first values of the first row that has any. */
export function preview(rows: readonly Uint8Array[], definition: FormatDefinition): (number | bigint)[] {
  const decoder = new Decoder(definition, DEFAULTS);
  for (const row of rows) {
    const { element, bytes, count, missing } = definition.read(row, {});
    if (count === 0) continue;
    const values = newArray(decoder.to, Math.min(count, PREVIEW_VALUES));
    decoder.write(
      { element, bytes: bytes.subarray(0, Math.ceil(values.length * element.size)), count: values.length },
      values,
      0,
    );
    return Array.from<number | bigint, number | bigint>(values, (value, index) =>
      missing?.includes(index) ? NaN : value,
    );
  }
  return [];
}
