import { Decoder } from "../../calls/decoder.js";
import { newArray } from "../../core/arrays.js";
import type { Column } from "../../core/column-types.js";
import { DEFAULTS } from "../../core/options.js";
import type { FormatDefinition } from "../../formats/definition.js";

export const PREVIEW_VALUES = 8;

/** The first values of the first row that has any. */
export function preview(rows: readonly Uint8Array[], definition: FormatDefinition): (number | bigint)[] {
  const decoder = new Decoder(definition, DEFAULTS);
  for (const row of rows) {
    const { element, bytes, count, missing } = definition.read(row, {});
    if (count === 0) continue;
    if (element.record) return recordNumbers(decoder, bytes);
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

/** The numbers of the first records, in the order in which they are stored. */
function recordNumbers(decoder: Decoder, bytes: Uint8Array): (number | bigint)[] {
  const { size } = decoder.to;
  const numbers: (number | bigint)[] = [];
  for (let at = 0; at < Math.min(bytes.length, PREVIEW_VALUES * size); at += size) {
    for (const field of Object.values(
      decoder.split({ element: decoder.to, bytes: bytes.subarray(at, at + size), count: 1 }),
    )) {
      const values = "offsets" in field ? (field as Column).values : field;
      if (ArrayBuffer.isView(values)) numbers.push(...(values as Float64Array).subarray(0, PREVIEW_VALUES));
    }
  }
  return numbers.slice(0, PREVIEW_VALUES);
}
