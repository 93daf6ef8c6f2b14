import type { DecodeOptions } from "./types.js";

/** The kinds of bad data. Each code is permanent. */
export type BlobErrorCode =
  "BAD_INPUT" | "BAD_TEXT" | "BAD_LENGTH" | "BAD_HEADER" | "NULL_ELEMENT" | "OUT_OF_RANGE" | "TOO_LARGE";

/** How to read the bytes instead. Following it gives the values that were stored. */
export interface Suggestion {
  /** The whole format, as text that `parseFormat` reads. It replaces the option `offset` too. */
  readonly format?: string;
  /** Options that go on top of the caller's. */
  readonly options?: Omit<DecodeOptions, "into">;
}

interface Place {
  offset?: number;
  index?: number;
  row?: number;
  cause?: unknown;
}

/** Bad data. A mistake in the call itself is a `TypeError` or a `RangeError`. */
export class BlobError extends Error {
  override readonly name = "BlobError";
  /** The kind of fault. */
  readonly code: BlobErrorCode;
  /** The position of the fault in bytes, or in characters for `BAD_TEXT`. */
  declare readonly offset?: number;
  /** The position of the value at fault. */
  declare readonly index?: number;
  /** The row, record or member of a batch at fault, from 0. */
  declare readonly row?: number;

  constructor(code: BlobErrorCode, message: string, { cause, ...place }: Place = {}) {
    super(message, cause === undefined ? undefined : { cause });
    this.code = code;
    for (const [name, value] of Object.entries(place)) if (value !== undefined) Object.assign(this, { [name]: value });
  }

  // One program can load both the ESM and the CommonJS build, and each has a class of its own.
  static override [Symbol.hasInstance](value: unknown): boolean {
    // biome-ignore lint/complexity/noThisInStatic: a subclass keeps the ordinary test
    if (this !== BlobError) return super[Symbol.hasInstance](value);
    return value instanceof Error && value.name === "BlobError";
  }
}

/** The same fault, told of a row. Errors that are not about data pass through. */
export function inRow(error: unknown, row: number, label = `row ${row}`): unknown {
  if (!(error instanceof BlobError)) return error;
  return restate(error, `${label}: ${error.message}`, { row });
}

/** The same fault, with a sentence on its likely cause if there is one. */
export function withAdvice(error: unknown, advice: string | undefined): unknown {
  return advice && error instanceof BlobError ? restate(error, `${error.message} ${advice}`) : error;
}

export function restate({ code, offset, index, row, cause }: BlobError, message: string, changes?: Place): BlobError {
  return new BlobError(code, message, { offset, index, row, cause, ...changes });
}

/** A short account of any value, for messages. */
export function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
  if (typeof value === "bigint") return `${value}n`;
  return Object(value) === value ? Object.prototype.toString.call(value) : String(value);
}

/** The error for an argument that is not what `wanted` says. */
export function mistake(argument: string, wanted: string, value: unknown, Kind = TypeError): Error {
  return new Kind(`${argument} must be ${wanted}; got ${describe(value)}.`);
}

/** Returns `value` if it is one of `allowed`, and otherwise throws an error that lists them. */
export function oneOf<const T>(argument: string, value: unknown, allowed: readonly T[]): T {
  if (allowed.includes(value as T)) return value as T;
  throw mistake(argument, `one of ${allowed.map(describe).join(", ")}`, value);
}

/** Returns `value` if it is a whole number of at least `least`. */
export function wholeNumber(argument: string, value: unknown, least = 0): number {
  if (Number.isSafeInteger(value) && (value as number) >= least) return value as number;
  throw mistake(argument, `a whole number of at least ${least}`, value, kindFor(value));
}

/** The kind of error for a value that is not the number wanted. */
export function kindFor(value: unknown): TypeErrorConstructor {
  return typeof value === "number" ? RangeError : TypeError;
}

/** The error for a value whose length word is not the size of its type. */
export function badFrame(index: number, offset: number | undefined): BlobError {
  return new BlobError("BAD_LENGTH", `The length stored with value ${index} is not its type's.`, { index, offset });
}
