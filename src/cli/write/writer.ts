import { type ColumnParts, type NumberArray, toText } from "blobcodec";

/** Writes one kind of output. It is given either rows with their keys, or a file's values. */
export interface Writer<Values extends object = NumberArray> {
  rows(keys: readonly unknown[], column: ColumnParts<Values>): Promise<void>;
  /** `shape` is that of the file's values so far, where its format stores one. */
  values(values: Values, shape?: readonly number[]): Promise<void>;
  finish(shape?: readonly number[]): Promise<void>;
}

export function keyText(key: unknown): string {
  if (typeof key !== "object" || key === null) return `${key}`;
  return `x'${toText(key as Uint8Array, "hex")}'`;
}

/** As the library names a row. `place` counts from the first row read. */
export function rowLabel(place: number, keyName: string, key: unknown): string {
  return `row ${place} (${keyName} ${typeof key === "string" ? JSON.stringify(key) : keyText(key)})`;
}

/** A NULL row that was filled with NaN has values, and so does not count. */
export function isNullRow({ offsets, validity }: ColumnParts<object>, row: number): boolean {
  return offsets[row] === offsets[row + 1] && !!validity && !(validity[row >> 3] & (1 << (row & 7)));
}
