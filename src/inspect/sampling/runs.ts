// Bounded stretches of the sampled rows, and the values in them.
import { decode } from "../../calls/decode.js";
import { totalSize } from "../../core/arrays.js";
import type { Element } from "../../core/elements.js";
import type { NumberFormat } from "../../core/types.js";

/** A multiple of every value's size, so that a run starts on a value whatever the format. */
const RUN_BYTES = 24 * 32;

/** At most `most` of the items, spread evenly. */
export function spread<Item>(count: number, most: number, itemAt: (index: number) => Item): Item[] {
  const taken = Math.min(count, most);
  return Array.from({ length: taken }, (_, index) => itemAt(Math.floor((index * count) / taken)));
}

/** Stretches of about `size` bytes in all, spread evenly over the rows and within long ones. */
export function runsOf(rows: readonly Uint8Array[], size = 8 * RUN_BYTES): Uint8Array[] {
  const runs = rows.flatMap((row) =>
    spread(Math.ceil(row.length / RUN_BYTES), Math.ceil(size / RUN_BYTES), (index) =>
      row.subarray(index * RUN_BYTES, (index + 1) * RUN_BYTES),
    ),
  );
  const most = Math.ceil((runs.length * size) / Math.max(1, totalSize(runs)));
  return spread(runs.length, most, (index) => runs[index]);
}

/** Integers past 2^53 are rounded. */
export function valuesOf(bytes: Uint8Array, element: Element): Float64Array {
  const values = decode(bytes, element.name as NumberFormat, { guard: false });
  const wide = values instanceof BigInt64Array || values instanceof BigUint64Array;
  return wide ? Float64Array.from(values, Number) : new Float64Array(values);
}

export function quantile(values: ArrayLike<number>, share: number): number {
  return new Float64Array(values).sort()[Math.floor(share * (values.length - 1))] ?? 0;
}
