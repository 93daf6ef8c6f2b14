// Finds an integer near the start of each row that tells the row's length:
//
//   ... | count | ... | count * unit bytes | ...
//       ^ offset       all the rest is `overhead`
import { type Element, elementOf } from "../../core/elements.js";
import type { Rows } from "../sampling/sample.js";

export interface LengthField {
  readonly element: Element;
  readonly offset: number;
  readonly unit: number;
  readonly overhead: number;
  /** The chance that it is no coincidence. */
  readonly chance: number;
}

const FURTHEST_OFFSET = 96;
/** Bytes, values, and points of two or three values. */
const USUAL_UNITS = [1, 2, 3, 4, 8, 12, 16, 24];
const LARGEST_UNIT = 4096;

/** Widest first, since the low part of a count is a count too. */
const COUNTS = [
  ...(["u64", "u32", "u16"] as const).flatMap((type) => [elementOf(type, "le"), elementOf(type, "be")]),
  elementOf("u8"),
];

function countAt(row: Uint8Array, offset: number, { size, order }: Element): number {
  let count = 0;
  for (let at = 0; at < size; at++) count = 256 * count + row[offset + (order === "be" ? at : size - 1 - at)];
  return count;
}

function fieldAt(rows: readonly Uint8Array[], offset: number, element: Element): LengthField | undefined {
  const [first] = rows;
  const end = offset + element.size;
  const count = countAt(first, offset, element);
  const other = rows.find(({ length }) => length !== first.length);
  // Rows of one length cannot tell the unit from the overhead, so there the values must follow at once.
  const unit = other
    ? (other.length - first.length) / (countAt(other, offset, element) - count)
    : (first.length - end) / count;
  if (!Number.isInteger(unit) || unit < 1 || unit > LARGEST_UNIT) return undefined;
  const overhead = first.length - count * unit;
  if (overhead < end || rows.some((row) => row.length !== overhead + unit * countAt(row, offset, element))) {
    return undefined;
  }
  const field = { element, offset, unit, overhead };
  const lengths = new Set(rows.map(({ length }) => length)).size;
  if (lengths > 2) return { ...field, chance: 0.98 };
  if (element.size === 1 || !USUAL_UNITS.includes(unit) || count < 2) return undefined;
  // Among small integers, one is often the number of those after it.
  if (rows.length < 3 && (offset > 0 || overhead > end)) return { ...field, chance: 0.05 };
  return { ...field, chance: rows.length > 2 && count >= 8 ? 0.95 : count >= 32 ? 0.85 : 0.45 };
}

/** Of several, the last in the row: the zeros before a little-endian count also make it a big-endian one. */
export function findLengthField({ rows, lengths }: Rows): LengthField | undefined {
  for (let end = Math.min(lengths.shortest, FURTHEST_OFFSET); end > 0; end--) {
    for (const element of COUNTS) {
      const field = end >= element.size && fieldAt(rows, end - element.size, element);
      if (field && lengths.fit(field.unit, field.overhead)) return field;
    }
  }
  return undefined;
}
