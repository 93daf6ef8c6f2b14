// A serial type says what a column's bytes are.
//
//   0 NULL | 1 to 6 a big-endian integer of 1, 2, 3, 4, 6 or 8 bytes | 7 a big-endian float64 | 8, 9 the integers 0 and 1
//   10, 11 never stored | 12 + 2n a blob of n bytes | 13 + 2n a text of n bytes
import { NUMBER_SIZES } from "../../../backends/js/leaf.js";
import { dataViewOf } from "../../../core/arrays.js";
import { exactNumber } from "../driver.js";

export const isSerialType = (type: number): boolean => type !== 10 && type !== 11 && type < 2 ** 32;
export const isBlobType = (type: number): boolean => type >= 12 && (type & 1) === 0;

export function sizeOfType(type: number): number {
  return type >= 12 ? (type - 12) >>> 1 : type > 0 ? NUMBER_SIZES[type] : 0;
}

/** The value of a type up to 9, whose bytes start at `at`. */
export function numberAt(type: number, bytes: Uint8Array, at: number): number | bigint | null {
  if (type === 0) return null;
  if (type >= 8) return type - 8;
  if (type === 6) return exactNumber(dataViewOf(bytes).getBigInt64(at));
  if (type === 7) {
    const float = dataViewOf(bytes).getFloat64(at);
    return Number.isNaN(float) ? null : float;
  }
  let integer = (bytes[at] << 24) >> 24;
  for (let next = 1; next < NUMBER_SIZES[type]; next++) integer = 256 * integer + bytes[at + next];
  return integer;
}

/** The kind of value that a column prefers. SQLite converts what it stores there to that kind, where nothing is lost. */
export type Affinity = "integer" | "text" | "blob" | "real" | "numeric";

/** `type` is the column's declared type, in upper case. */
export function affinityOf(type: string): Affinity {
  if (type.includes("INT")) return "integer";
  if (/CHAR|CLOB|TEXT/.test(type)) return "text";
  if (type.includes("BLOB")) return "blob";
  return /REAL|FLOA|DOUB/.test(type) ? "real" : "numeric";
}
