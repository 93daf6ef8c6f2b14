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

/** What to do about a fault. It is kept apart from the fault's own words, so that a program can word it otherwise. */
export interface Advice {
  readonly suggestion?: Suggestion | undefined;
  /** The option that bears on the fault. */
  readonly option?: string | undefined;
  /** A sentence on that option, or one that no suggestion can stand for. */
  readonly cure?: string | undefined;
}

/** A sentence on what some bytes are, and the advice that goes with it. */
export interface Explanation extends Advice {
  readonly sign?: string | undefined;
}

type RowKey = number | bigint | string | Uint8Array | ArrayBuffer;

/** What a row is called in a message, and its key in a table. */
export interface RowName {
  readonly label: string;
  readonly key?: unknown;
}

interface Details extends Advice {
  offset?: number | undefined;
  index?: number | undefined;
  row?: number | undefined;
  key?: RowKey | undefined;
  cause?: unknown;
}

function messageOf(fault: string, { suggestion = {}, cure }: Advice): string {
  const { format, options = {} } = suggestion;
  const given = Object.entries(options)
    .map(([name, value]) => `${name}: ${describe(value)}`)
    .join(" and ");
  const opening = format ? `${fault.slice(0, -1)}: try ${format}${given && `, with ${given}`}.` : fault;
  return [opening, !format && given && `Give ${given}.`, cure].filter(Boolean).join(" ");
}

function attachAdvice<E extends Error>(error: E, fault: string, { suggestion, option, cure }: Advice): E {
  const hidden = (value: unknown) => ({ value, writable: true, configurable: true });
  Object.defineProperties(error, { fault: hidden(fault), option: hidden(option), cure: hidden(cure) });
  return suggestion ? Object.assign(error, { suggestion }) : error;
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
  /** From a SQLite reader: the key of that row. */
  declare readonly key?: RowKey;

  /** How to read the bytes instead, where that is sure. */
  declare readonly suggestion?: Suggestion;
  /** The message without its advice on formats and options. */
  declare readonly fault: string;
  /** The option that bears on the fault, such as `"guard"`, `"encoding"` or `"overflow"`. */
  declare readonly option?: string;

  /**
   * Makes an error for bad data. One that a function of `transformed` throws keeps its `code`.
   *
   * @throws Never.
   * @example
   * new BlobError("BAD_HEADER", "The version is unknown.", { offset: 0 }).code; // → "BAD_HEADER"
   */
  constructor(code: BlobErrorCode, message: string, { cause, suggestion, option, cure, ...place }: Details = {}) {
    super(messageOf(message, { suggestion, cure }), cause === undefined ? undefined : { cause });
    this.code = code;
    for (const [name, value] of Object.entries(place)) if (value !== undefined) Object.assign(this, { [name]: value });
    attachAdvice(this, message, { suggestion, option, cure });
  }

  // One program can load both the ESM and the CommonJS build, and each has a class of its own.
  static override [Symbol.hasInstance](value: unknown): boolean {
    // biome-ignore lint/complexity/noThisInStatic: a subclass keeps the ordinary test
    if (this !== BlobError) return super[Symbol.hasInstance](value);
    return value instanceof Error && value.name === "BlobError";
  }
}

/** The same fault, told of a row. Errors that are not about data pass through. */
export function inRow(error: unknown, row: number, { label, key }: RowName = { label: `row ${row}` }): unknown {
  if (!(error instanceof BlobError)) return error;
  return restate(error, `${label}: ${error.fault}`, { row, key: key as RowKey | undefined });
}

/** The same fault, with what was found of its likely cause. */
export function explained(error: unknown, explanation: Explanation | undefined): unknown {
  if (!explanation || !(error instanceof BlobError)) return error;
  const { sign, suggestion, option, cure } = explanation;
  return restate(error, sign ? `${error.fault} ${sign}` : error.fault, { suggestion, option, cure });
}

/** The same error in other words. Its places and its advice stay, but for `changes`. */
export function restate(error: BlobError & Advice, fault: string, changes?: Details): BlobError {
  const { code, offset, index, row, key, cause, suggestion, option, cure } = error;
  return new BlobError(code, fault, { offset, index, row, key, cause, suggestion, option, cure, ...changes });
}

/** The result of `work`, or `undefined` if it refuses its bytes. */
export function unlessRefused<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof BlobError) return undefined;
    throw error;
  }
}

/** A mistake in the call that has a known mend. */
export function advisedMistake(fault: string, advice: Advice): TypeError {
  return attachAdvice(new TypeError(messageOf(fault, advice)), fault, advice);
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
