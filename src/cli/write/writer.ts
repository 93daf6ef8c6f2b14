import type { Column, NumberArray } from "blobcodec";

/** Writes one kind of output. It is given either a table's rows or a file's values. */
export interface Writer {
  rows(keys: readonly unknown[], column: Column): Promise<void>;
  /** `shape` is that of all the values, where it is known. */
  values(values: NumberArray, shape?: readonly number[]): Promise<void>;
  finish(shape?: readonly number[]): Promise<void>;
}

export function keyText(key: unknown): string {
  if (typeof key !== "object" || key === null) return `${key}`;
  return `x'${Buffer.from(key as Uint8Array).toString("hex")}'`;
}

/** As the library names a row. `place` counts from the first row read. */
export function rowLabel(place: number, keyName: string, key: unknown): string {
  return `row ${place} (${keyName} ${typeof key === "string" ? JSON.stringify(key) : keyText(key)})`;
}
