// What a cell holds, as data. The guard, the errors, `inspect` and the command each word it in their own way.
import type { Element } from "../core/elements.js";
import type { NumberFormat } from "../core/types.js";
import type { FormatDefinition, HeadedFormat, ReadContext } from "../formats/definition.js";

/**
 * - `file`: a kind of file or message that no format of ours reads whole.
 * - `format`: a cell of one of our formats with a header.
 * - `stream`: zlib or gzip.
 * - `list`: numbers as text. `digits`: hex or base64. `text`: other text that stands for bytes or numbers.
 * - `damage`: bytes that went through UTF-8.
 */
export type Kind = "file" | "format" | "stream" | "list" | "digits" | "text" | "damage";

/** The kinds of file that the command treats in a way of their own. */
export type Container = "wav" | "aiff" | "fits" | "sqlite";

export interface Finding {
  readonly kind: Kind;
  /** With its article, as in "It is …". */
  readonly name: string;
  readonly container?: Container;
  /** A sentence on what to do, if there is one. */
  readonly advice?: string | undefined;
  /** Whether real numbers may show the sign once in 10^9 cells, or more often. */
  readonly weak?: boolean | undefined;
  /** Where a header says that the values lie: from `start`, up to `tail` bytes before the end. */
  readonly values?: { readonly start: number; readonly tail: number; readonly format?: NumberFormat };
  /** The format that a header states. It `isWhole` if the header accounts for all of the cell. */
  readonly stated?: {
    readonly family: HeadedFormat["family"];
    readonly format: string | undefined;
    readonly isWhole: boolean;
    readonly count?: number;
  };
  /** Where a stream starts, and what it holds: all of that, or else its start if that can be had. */
  readonly stream?: { readonly start: number; readonly contents: Uint8Array | undefined; readonly isWhole: boolean };
}

/** What a caller knows beside the bytes. */
export interface Known {
  /** What the bytes were to be read as. */
  readonly element?: Element | undefined;
  /** The size of the whole, where the bytes are only its start. */
  readonly size?: number;
  readonly inflate?: ReadContext["inflate"];
}

export interface Cell extends Known {
  readonly bytes: Uint8Array;
  /** The first bytes, one character each. */
  readonly head: string;
  readonly size: number;
}

export type Finder = (cell: Cell) => Omit<Finding, "kind"> | undefined;

/** A cheap test of the cell from `start` to `end`. It passes all that the finder would refuse. */
export type Glance = (bytes: Uint8Array, start: number, end: number, element: Element) => boolean;

export interface Recogniser {
  readonly kind: Kind;
  /**
   * How such a cell starts, as a regular expression. Each alternative is a row of characters, escapes, dots and classes,
   * which stand for one byte each, and may be repeated by `{n}`.
   */
  readonly opening: string;
  readonly find: Finder;
  /** The formats under which the guard looks for it. */
  readonly guards?: ((definition: FormatDefinition) => boolean) | undefined;
  /** It spares the guard a call of `find`, where many real cells have the opening. */
  readonly glance?: Glance;
}
