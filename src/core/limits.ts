import { BlobError } from "./errors.js";

/** The largest blob or result: the most that a Uint8Array holds on Node 20. */
export const MAX_BYTES = 2 ** 32;
/** A column's offsets are 32-bit, as Arrow's are. */
export const MAX_COLUMN_VALUES = 0x7fff_ffff;
/** Half of what a linear memory can address, which leaves room for its window. */
export const MAX_ALLOCATION = 0x8000_0000;

/** A little under the longest string that V8 makes. */
export const MAX_TEXT = 500_000_000;

/** Entries in a plain array. V8 ends the process, and throws nothing, when one grows much past this. */
export const MAX_LIST = 100_000_000;

/** For a plain array with an entry for each row. */
export const checkRowCount = (rows: number): void => checkLimit("The number of rows", rows, MAX_LIST);

export function checkLimit(what: string, amount: number, limit: number): void {
  if (amount > limit) throw new BlobError("TOO_LARGE", `${what} would be ${amount}, past the limit of ${limit}.`);
}
