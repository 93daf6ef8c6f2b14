// The number formats: bare values, back to back or `stride` bytes apart.
import { ELEMENTS, type Element } from "../core/elements.js";
import { BlobError, mistake } from "../core/errors.js";
import type { Format } from "../core/types.js";
import type { Envelope, FormatDefinition, Layout } from "./definition.js";

class NumberDefinition implements FormatDefinition {
  readonly name;
  readonly type;
  readonly bare = true;

  constructor(readonly element: Element) {
    this.name = element.name;
    this.type = element.type;
  }

  read(bytes: Uint8Array, { stride = this.element.size }: { stride: number | undefined }): Layout {
    const { element } = this;
    const { length } = bytes;
    const count = Math.ceil(length / stride);
    if (count > 0 && length < (count - 1) * stride + element.size) throw partValue(length, element, stride);
    return { element, bytes, count, start: 0 };
  }

  write(): Envelope {
    return { element: this.element };
  }
}

/** The error for `length` bytes that end inside a value. */
export function partValue(length: number, element: Element, stride = element.size): BlobError {
  const count = Math.floor(length / stride);
  const offset = count * stride;
  const apart = stride === element.size ? "" : ` at a stride of ${stride}`;
  const message = `Found ${length} bytes, ${length - offset} more than ${count} ${element.name} values${apart}.`;
  return new BlobError("BAD_LENGTH", message, { offset, index: count });
}

const NUMBER_DEFINITIONS = new Map([...ELEMENTS].map(([name, element]) => [name, new NumberDefinition(element)]));

/** The definition behind a public format. */
export function definitionOf(format: Format): FormatDefinition {
  const definition =
    typeof format === "string" ? NUMBER_DEFINITIONS.get(format) : (format as FormatDefinition | undefined);
  if (typeof definition?.read === "function") return definition;
  throw mistake("format", `one of ${[...ELEMENTS.keys()].join(", ")}, or made by blobcodec/formats`, format);
}
