// Takes the length of every row, and the contents of a bounded few.

import type { BlobInput, TextEncoding } from "../core/types.js";
import { toBytes } from "../input/to-bytes.js";
import { encodingOf } from "./warnings.js";

const MOST_ROWS = 64;
const SAMPLE_BYTES = 6 * 1024;
/** A multiple of every value's size, so that a run starts on a value whatever the format. */
const RUN_BYTES = 24 * 32;

interface Sample {
  /** Rows that are not empty, spread evenly over all of them. */
  readonly rows: Uint8Array[];
  /** The greatest common divisor of all rows' lengths, and whether those lengths vary much. */
  readonly divisor: number;
  readonly varied: boolean;
  /** How the rows that were strings turned out to hold bytes. */
  readonly encoding: TextEncoding | undefined;
  /** Whether a row was a string in no encoding. */
  readonly plainText: boolean;
}

const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));

function rowsOf(input: unknown): Iterable<unknown> {
  const iterable =
    typeof input === "object" && input !== null && Symbol.iterator in input && !ArrayBuffer.isView(input);
  return iterable && !(Array.isArray(input) && typeof input[0] === "number") ? (input as Iterable<unknown>) : [input];
}

export function takeSample(input: unknown): Sample {
  let rows: Uint8Array[] = [];
  let divisor = 0;
  let seen = 0;
  let step = 1;
  const lengths = new Set<number>();
  const add = (bytes: Uint8Array, lent: boolean): void => {
    if (bytes.length === 0) return;
    divisor = gcd(bytes.length, divisor);
    if (lengths.size < 8) lengths.add(bytes.length);
    // Each time the list fills, every other row goes and the step doubles.
    if (seen++ % step === 0) rows.push(lent ? new Uint8Array(bytes) : bytes);
    if (rows.length === MOST_ROWS) [rows, step] = [rows.filter((_, index) => index % 2 === 0), 2 * step];
  };

  const all = rowsOf(input);
  const texts: string[] = [];
  for (const row of all) {
    if (typeof row === "string" && !row.startsWith("\\x")) texts.push(row);
    // An iterator may reuse its buffer.
    else if (row !== null && row !== undefined) add(toBytes(row as BlobInput), !Array.isArray(all));
  }
  const hasText = texts.some((text) => text !== "");
  const encoding = hasText ? encodingOf(texts) : undefined;
  for (const text of texts) add(encoding ? toBytes(text, encoding) : new TextEncoder().encode(text), false);
  return { rows, divisor, varied: lengths.size === 8, encoding, plainText: hasText && !encoding };
}

/** Stretches of consecutive bytes, spread evenly over the rows and within long ones. */
export function runsOf(rows: readonly Uint8Array[]): Uint8Array[] {
  const most = SAMPLE_BYTES / RUN_BYTES;
  const runs = rows.flatMap((row) => {
    const whole = Math.ceil(row.length / RUN_BYTES);
    const taken = Math.min(whole, most);
    const starts = Array.from({ length: taken }, (_, index) => Math.floor((index * whole) / taken) * RUN_BYTES);
    return starts.map((start) => row.subarray(start, start + RUN_BYTES));
  });
  const total = runs.reduce((sum, run) => sum + run.length, 0);
  const kept = Math.min(runs.length, Math.ceil((runs.length * SAMPLE_BYTES) / total)) || 0;
  return Array.from({ length: kept }, (_, index) => runs[Math.floor((index * runs.length) / kept)]);
}
