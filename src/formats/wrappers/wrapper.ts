// What the formats that wrap another have in common.
import { BlobError, restate } from "../../core/errors.js";
import type { Format, FormatObject, NumberType, TypeOf } from "../../core/types.js";
import type { Envelope, FormatDefinition, Layout, ReadContext, WrapperFormat } from "../definition.js";
import { recordIn } from "../definition.js";
import { asArgument, readLayout } from "../read.js";

/** A format that decodes to the same array as `F`. */
export type Wrapped<F extends Format> = FormatObject<TypeOf<F> & NumberType>;

/** The bytes that the inner format reads. */
export interface Content {
  readonly bytes: Uint8Array;
  /** Where they start in the cell, if they are a part of it. */
  readonly start?: number;
  readonly borrowed?: boolean;
  /** Opens the message of a fault in them. */
  readonly place?: string;
}

interface Wrapper extends Pick<WrapperFormat, "part" | "runsCode" | "write"> {
  /** The wrapper's name, given the inner format as an argument. */
  spell(inner: string): string;
  open(cell: Uint8Array, context: ReadContext): Content;
}

export function wrap(inner: FormatDefinition, { spell, open, part, runsCode, write }: Wrapper): WrapperFormat {
  const { type, element, reading, dimensions } = inner;
  const around = (name: string): string => spell(asArgument(name));
  let outside: ReadContext | undefined;
  let inside: ReadContext;

  function read(cell: Uint8Array, context: ReadContext): Layout {
    if (cell.length === 0) return { element, bytes: cell, count: 0, start: 0 };
    if (context !== outside) {
      outside = context;
      inside = { ...context, wrappers: [{ around, runsCode }, ...(context.wrappers ?? [])] };
    }
    // `open` may run the caller's code, and that may use this format with another context.
    const innerContext = inside;
    const { bytes, start, borrowed, place } = open(cell, context);
    try {
      const layout = readLayout(inner, bytes, innerContext);
      layout.start = inCell(start, layout.start);
      if (borrowed) layout.borrowed = true;
      return layout;
    } catch (error) {
      if (!(error instanceof BlobError) || bytes === cell) throw error;
      throw restate(error, `${place ?? `After the first ${start} bytes`}: ${error.fault}`, {
        offset: inCell(start, error.offset),
      });
    }
  }

  const name = around(inner.name);
  return {
    kind: "wrapper",
    name,
    type,
    element,
    reading,
    dimensions,
    inner,
    record: recordIn(inner),
    part,
    runsCode,
    around,
    read,
    write,
  };
}

function inCell(start: number | undefined, inContent: number | undefined): number | undefined {
  return start === undefined || inContent === undefined ? undefined : start + inContent;
}

/** The inner format's envelope, with `change` applied to the finished blob. */
export function thenWrapping(envelope: Envelope, change: (blob: Uint8Array) => Uint8Array): Envelope {
  return { ...envelope, wrap: (blob) => change(envelope.wrap?.(blob) ?? blob) };
}
