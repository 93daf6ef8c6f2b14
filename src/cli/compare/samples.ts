// Data to time, where the user gives none. The page of `npm run bench:browser` uses it too.
import { codec, decode, type Format, type NumberArray, type TextEncoding } from "blobcodec";
import { type AnyFormat, recordIn, type Values } from "../values.js";

/** From 64 B to 4 MiB, by fours. */
export const SIZES = Array.from({ length: 9 }, (_, step) => 64 * 4 ** step);

export function signal(count: number): Int16Array {
  const values = new Int16Array(count);
  for (let index = 0; index < count; index++) values[index] = 1000 * Math.sin(index / 50);
  return values;
}

/** Bytes that are whole groups of `width`. */
export const sampleBytes = (size: number, width: number): Uint8Array =>
  Uint8Array.from({ length: size - (size % width) }, (_, index) => index % 251);

/** A cell of `count` values: a signal as far as the format holds it, or records of zeros. */
export function sampleCell(format: AnyFormat, count: number, encoding?: TextEncoding): Uint8Array | string {
  const record = recordIn(format);
  const values: Values = record
    ? (decode(new Uint8Array(count * (record.size ?? 0)), record) as Values)
    : signal(count);
  return codec(format as Format, { encoding, overflow: "clamp" }).encode(values as NumberArray);
}
