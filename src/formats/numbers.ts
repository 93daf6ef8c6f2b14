// The number formats: bare values, back to back or `stride` bytes apart.
import { viewOf } from "../core/arrays.js";
import { binaryBytes } from "../core/binary.js";
import { ELEMENTS, type Element, unitsOf } from "../core/elements.js";
import { BlobError, describe } from "../core/errors.js";
import type { Direction } from "../engine/plan.js";
import type { BareFormat, Envelope, FormatDefinition, Layout, ReadContext } from "./definition.js";

export class NumberDefinition implements BareFormat {
  readonly kind = "bare";
  readonly name;
  readonly type;
  readonly bare = true;

  constructor(
    readonly element: Element,
    readonly reading?: Direction,
  ) {
    this.name = element.name;
    this.type = element.type;
  }

  read(cell: Uint8Array, { stride = this.element.size, offset = 0 }: ReadContext): Layout {
    const { element } = this;
    const start = cell.length === 0 ? 0 : offset;
    const size = cell.length - start;
    const count = Math.ceil(size / stride);
    if (size < 0 || (count > 0 && size < (count - 1) * stride + element.size))
      throw partValue(cell.length, element, stride, start);
    return { element, bytes: start === 0 ? cell : viewOf(cell, start, cell.length), count, start };
  }

  write(): Envelope {
    return { element: this.element };
  }
}

/** The error for `length` bytes that end inside a value, or before the first. */
export function partValue(length: number, element: Element, stride: number, start: number): BlobError {
  if (length < start) return new BlobError("BAD_LENGTH", `Found ${length} bytes, but offset is ${start}.`);
  const count = Math.floor((length - start) / stride);
  const offset = start + count * stride;
  const apart = `${stride === element.size ? "" : ` at a stride of ${stride}`}${start ? ` from byte ${start}` : ""}`;
  const message = `Found ${length} bytes, ${length - offset} more than ${count} ${unitsOf(element, element.name)}${apart}.`;
  return new BlobError("BAD_LENGTH", message, { offset, index: count });
}

const NUMBER_DEFINITIONS = new Map([...ELEMENTS].map(([name, element]) => [name, new NumberDefinition(element)]));

/** The definition behind a public format. */
export function definitionOf(format: unknown): FormatDefinition {
  const definition =
    typeof format === "string" ? NUMBER_DEFINITIONS.get(format) : (format as FormatDefinition | undefined);
  if (typeof definition?.read === "function") return definition;
  throw new TypeError(`format must be ${formatsAllowed(format)}`);
}

/** The end of a sentence on what a format must be. */
export function formatsAllowed(given: unknown): string {
  if (Array.isArray((given as { members?: unknown })?.members))
    return "of a fixed size. A record whose size varies is read with decodeRecords.";
  return `one of ${[...ELEMENTS.keys()].join(", ")}, or made by blobcodec/formats; got ${describe(given)}.${formatCure(given)}`;
}

function formatCure(given: unknown): string {
  if (Array.isArray(given) || binaryBytes(given)) return " The data comes first, and the format second.";
  if (typeof (given as { decodeColumn?: unknown })?.decodeColumn === "function") return " This call takes no codec.";
  if (typeof given !== "string") return "";
  const meant = formatsMeant(given);
  return meant ? ` Did you mean ${meant}?` : given.includes("(") ? " parseFormat reads a format from text." : "";
}

/** The number formats that another spelling stands for, such as `float64` or NumPy's `<f8`; else an empty string. */
export function formatsMeant(spelling: string): string {
  const text = spelling
    .toLowerCase()
    .replace("double", "f64")
    .replace(/^float$/, "f32");
  const [, mark, kind, digits, ending] = /^([<>]?)(bf|[fiu])[a-z]*(\d+)(?:array|[-_ ]?([lb]e))?$/.exec(text) ?? [];
  const type = `${kind}${mark || (kind === "f" && digits.length === 1) ? 8 * Number(digits) : digits}`;
  const orders = mark ? [mark === "<" ? "le" : "be"] : ending ? [ending] : ["le", "be"];
  const names = [type, ...orders.map((order) => type + order)].filter((name) => ELEMENTS.has(name));
  return names.map(describe).join(" or ");
}
