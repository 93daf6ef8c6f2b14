// What the header of a file says of its numbers.
import type { NumberFormat } from "blobcodec";

export interface Contents {
  readonly format: NumberFormat;
  readonly start: number;
  readonly end: number;
  /** Sentences on what the file is, and on what to beware of. */
  readonly notes: readonly string[];
  /** Options of `decode` that the header calls for. */
  readonly options?: { readonly scale?: number; readonly bias?: number; readonly stride?: number };
}

/** `head` is the start of a file of `size` bytes. A string is the sentence that says why no format reads it. */
export type Reader = (head: Buffer, size: number) => Contents | string;

export const valueSize = (format: NumberFormat): number => Number.parseInt(format.slice(1), 10) / 8;

export const truncated = (name: string): string => `This starts as ${name} does, but is truncated.`;
export const damaged = (name: string): string => `This starts as ${name} does, but its header is damaged.`;

/** The format of signed integers or floats of `size` bytes, if there is one. */
export function formatOf(kind: "i" | "f", size: number, order: "le" | "be"): NumberFormat | undefined {
  if (!(kind === "i" ? [1, 2, 3, 4, 8] : [4, 8]).includes(size)) return undefined;
  return size === 1 ? "i8" : (`${kind}${8 * size}${order}` as NumberFormat);
}
