// Sizes that one file can vouch for by itself, where a single count needs many rows to be believed.
import { dataViewOf } from "../../core/arrays.js";

/** Where the values start and end, and the size of one if the header tells it. */
export interface Bounds {
  readonly head: number;
  readonly tail: number;
  readonly unit: number;
}

const BYTE_ORDERS = [true, false];
/** So many records in a row are no coincidence, whatever follows them. */
const ENOUGH_RECORDS = 16;
/** Fewer values are the product of the first few too often by chance. */
const FEWEST_VALUES = 100;
const LONGEST_DISTANCE = 2 ** 16;

/**
 * How many of Fortran's records make up the row, up to `ENOUGH_RECORDS`, or 0 if it is something else. Each is:
 *
 *   int32 size in bytes | the data | the same int32
 */
export function fortranRecords(row: Uint8Array): number {
  const view = dataViewOf(row);
  const countIn = (little: boolean): number => {
    let records = 0;
    for (let at = 0; at < row.length && records < ENOUGH_RECORDS; records++) {
      const size = at + 8 <= row.length ? view.getUint32(at, little) : 0;
      const end = at + 4 + size;
      if (size === 0 || end + 4 > row.length || view.getUint32(end, little) !== size) return 0;
      at = end + 4;
    }
    return records;
  };
  // An array of one small constant is a chain of records too.
  const isConstant = row.subarray(4, 256).every((byte, at) => byte === row[at]);
  return isConstant ? 0 : Math.max(...BYTE_ORDERS.map(countIn));
}

/** up to 12 bytes | two to four uint32 dimensions | as many values as their product */
function afterDimensions(row: Uint8Array): Bounds | undefined {
  const view = dataViewOf(row);
  for (const little of BYTE_ORDERS) {
    for (let first = 0; first <= 12; first += 4) {
      let count = 1;
      for (let head = first + 4; head <= first + 16 && head < row.length; head += 4) {
        const dimension = view.getUint32(head - 4, little);
        if (dimension < 2) break;
        count *= dimension;
        const unit = (row.length - head) / count;
        if (head > first + 4 && count >= FEWEST_VALUES && [1, 2, 4, 8].includes(unit)) return { head, tail: 0, unit };
      }
    }
  }
  return undefined;
}

/** The bounds that the sizes in every row agree on. */
export function statedBounds(rows: readonly Uint8Array[]): Bounds | undefined {
  if (rows.every((row) => fortranRecords(row) === 1)) return { head: 4, tail: 4, unit: 1 };
  const [first, ...others] = rows.map(afterDimensions);
  return others.every((other) => other?.head === first?.head && other?.unit === first?.unit) ? first : undefined;
}

/** Whether one of the first two words comes again at a fixed distance to the end, as a count before each vector does. */
export function hasRecurringWord(row: Uint8Array): boolean {
  const view = dataViewOf(row);
  // At a distance of 8, the word is more likely the high half of 64-bit values.
  for (let distance = 12; distance <= Math.min(row.length / 2, LONGEST_DISTANCE); distance++) {
    if (row.length % distance !== 0) continue;
    const parts = Math.min(row.length / distance, 64);
    const recurs = (place: number): boolean => {
      const word = view.getUint32(place);
      for (let part = 1; part < parts; part++) if (view.getUint32(part * distance + place) !== word) return false;
      // Twice can be chance, unless the word counts what follows it.
      const isCount = BYTE_ORDERS.some((little) => (distance - place - 4) % view.getUint32(place, little) === 0);
      return word !== 0 && (isCount || parts > 3) && isRareIn(view, word, distance);
    };
    // A signal that repeats as a whole has no such mark.
    if ([0, 4].some(recurs) && row.subarray(distance, 2 * distance).some((byte, at) => byte !== row[at])) return true;
  }
  return false;
}

/** Whether the word comes about once in each `distance`, and is not just the commonest value. */
function isRareIn(view: DataView, word: number, distance: number): boolean {
  const end = Math.min(view.byteLength, 8 * distance);
  let found = 0;
  for (let at = 0; at + 4 <= end; at += 4) if (view.getUint32(at) === word) found++;
  return found <= (end / distance) * (1.5 + distance / 200);
}
