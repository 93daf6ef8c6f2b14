// The seam between formats and the rest. A format says where the values lie; the engine moves them.
import type { Element } from "../core/elements.js";
import type { Explanation } from "../core/errors.js";
import type { Backend, FormatObject, NumberType } from "../core/types.js";
import type { Direction } from "../engine/plan.js";
import type { Inflated } from "./zlib/runtime-inflater.js";

/** The values in one blob. Each read makes a new one, which the wrappers around the format amend. */
export interface Layout {
  readonly element: Element;
  /** From the first byte of the first value, in row-major order. */
  readonly bytes: Uint8Array;
  readonly count: number;
  /** Where `bytes` starts in the blob, for errors. Absent if the format had to rearrange or inflate them. */
  start?: number | undefined;
  /** Whether `bytes` may lie in an inflater's or a parser's memory. They must be copied before the next call of this library. */
  borrowed?: boolean;
  /** The values before these in a stream, for errors. */
  readonly first?: number;
  /** Absent for one dimension. */
  readonly shape?: readonly number[];
  /** The indexes of NULL elements, which `bytes` holds as zeros. */
  readonly missing?: readonly number[];
}

/** What goes around the values in a new blob. */
export interface Envelope {
  readonly element: Element;
  readonly head?: Uint8Array;
  readonly tail?: Uint8Array;
  /** A last change to the finished blob. */
  finish?(blob: Uint8Array): void;
  /** Gives the bytes to store in place of the finished blob. */
  wrap?(blob: Uint8Array): Uint8Array;
}

/** Says what some bytes are, if they are plainly not what `definition` reads. */
export type Examiner = (
  bytes: Uint8Array,
  definition: FormatDefinition,
  context: ReadContext,
) => Explanation | undefined;

/** What the caller asks of each blob. */
export interface ReadContext {
  readonly backend?: Backend;
  readonly stride?: number | undefined;
  readonly offset?: number | undefined;
  readonly length?: number | undefined;
  /** The dimensions expected, and whether NULL elements are welcome. A text without brackets is read by these. */
  readonly shape?: readonly number[] | undefined;
  readonly nulls?: boolean;
  /** Whether other element types than the format's are welcome. */
  readonly converting?: boolean;
  /** Looks at a blob before it is read. */
  readonly guard?: Examiner | undefined;
  /** Looks at a blob that has failed. */
  readonly explain?: Examiner;
  /** The inflater that those two use, where it is not the runtime's. */
  readonly inflate?: (cell: Uint8Array, limit: number) => Inflated | Error;
  /** Whether the call takes few other formats, so that none may be advised. */
  readonly fixedFormat?: boolean;
  /** The wrappers around the format being read, the innermost first. */
  readonly wrappers?: readonly Pick<WrapperFormat, "around" | "runsCode">[];
}

interface Common<Type extends NumberType> extends FormatObject<Type> {
  /** The element that the caller asked for, which decides the result's array. */
  readonly element: Element;
  /** `UNWRAPPING`, for a format whose elements may be wrapped. */
  readonly reading?: Direction | undefined;
  /** In a format around a record, that record. */
  readonly record?: FormatDefinition | undefined;
  /** Checks a blob's header against its bytes. */
  read(bytes: Uint8Array, context: ReadContext): Layout;
  write(count: number, shape: readonly number[] | undefined): Envelope;
}

/** A format with a header that refuses other data. The guard has nothing to add. */
export interface HeadedFormat<Type extends NumberType = NumberType> extends Common<Type> {
  readonly kind: "headed";
  /** The system that defines it, where advice depends on that. */
  readonly family?: "npy" | "postgresArray" | "pgvector";
}

/** A format that nearly any bytes would fit. The guard looks at a blob before it is read. */
export interface HeadlessFormat<Type extends NumberType = NumberType> extends Common<Type> {
  readonly kind: "headless";
}

/** Nothing but whole values, so that blobs can be cut and joined with no call of `read`. Only numbers.ts makes one. */
export interface BareFormat<Type extends NumberType = NumberType> extends Common<Type> {
  readonly kind: "bare";
  readonly bare: true;
}

/** Numbers written out as text. `read` takes the text's bytes, and a codec stores it as a string. */
export interface ListFormat<Type extends NumberType = NumberType> extends Common<Type> {
  readonly kind: "list";
  /** Reads a string, or values that were parsed already. For any other cell it gives `undefined`, and `read` gets its bytes. */
  readCell(cell: unknown, context: ReadContext): Layout | undefined;
  /** Reads one text in pieces. Each but the last must end where a number or a list does. */
  parser(context: ReadContext): { parse(piece: string, isLast: boolean): Layout };
}

/** A format around another. Only `wrap` makes one. */
export interface WrapperFormat<Type extends NumberType = NumberType> extends Common<Type> {
  readonly kind: "wrapper";
  readonly inner: FormatDefinition;
  /** The part of the cell that the inner format reads, as in `slice`. Absent where it reads bytes made from the cell. */
  readonly part: { readonly start: number; readonly end: number | undefined } | undefined;
  /** Whether it calls the caller's own functions, and so has no text. */
  readonly runsCode: boolean;
  /** Its name, with another format inside. */
  around(inner: string): string;
}

export type FormatDefinition<Type extends NumberType = NumberType> =
  HeadedFormat<Type> | HeadlessFormat<Type> | BareFormat<Type> | ListFormat<Type> | WrapperFormat<Type>;

/** The wrappers of a format, the innermost first. */
export function wrappersOf(definition: FormatDefinition): WrapperFormat[] {
  return definition.kind === "wrapper" ? [...wrappersOf(definition.inner), definition] : [];
}

export function innermost(definition: FormatDefinition): FormatDefinition {
  return definition.kind === "wrapper" ? innermost(definition.inner) : definition;
}

/** Whether the values are made from a cell, and do not lie in it, so that its size says nothing of theirs. */
export function transforms(definition: FormatDefinition): boolean {
  return innermost(definition).kind === "list" || wrappersOf(definition).some(({ part }) => !part);
}

/** The sizes of the header and the trailer, if they are the same in all blobs and have only bare values between them. */
export function marginsOf(definition: FormatDefinition): readonly [header: number, trailer: number] | undefined {
  if (definition.kind === "bare") return [0, 0];
  if (definition.kind !== "wrapper" || definition.inner.kind !== "bare" || !definition.part) return undefined;
  const { start, end = 0 } = definition.part;
  return start >= 0 && end <= 0 ? [start, Math.abs(end)] : undefined;
}

export const isHeadless = ({ kind }: FormatDefinition): boolean => kind === "bare" || kind === "headless";

export const familyOf = (definition: FormatDefinition | undefined): HeadedFormat["family"] =>
  definition?.kind === "headed" ? definition.family : undefined;

/** The `record` of a format around `inner`. */
export const recordIn = (inner: FormatDefinition): FormatDefinition | undefined =>
  inner.element.record && (inner.record ?? inner);
