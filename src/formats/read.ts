import { unitsOf } from "../core/elements.js";
import { type Advice, BlobError, type Explanation, explained, restate } from "../core/errors.js";
import { type FormatDefinition, isHeadless, type Layout, type ReadContext } from "./definition.js";

/** `definition.read` with the caller's checks around it. A wrapper leaves the advice to the format inside it. */
export function readLayout(definition: FormatDefinition, bytes: Uint8Array, context: ReadContext): Layout {
  if (context.guard && isHeadless(definition)) refuseExplained(context.guard(bytes, definition, context), definition);
  try {
    return checkCount(definition.read(bytes, context), definition, context, bytes.length);
  } catch (error) {
    if (definition.kind === "wrapper" || !(error instanceof BlobError)) throw error;
    // A format names another in its own place, and knows nothing of the wrappers around it.
    const format = error.suggestion?.format;
    if (format) throw restate(error, error.fault, suggestFormat(format, context));
    throw explained(error, context.explain?.(bytes, definition, context));
  }
}

/** `size` is that of the cell, if it is bytes. */
export function checkCount(
  layout: Layout,
  { name, element }: FormatDefinition,
  { length }: ReadContext,
  size?: number,
): Layout {
  if (length === undefined || layout.count === length) return layout;
  const found = `Found ${layout.count} ${unitsOf(element, name)}${size === undefined ? "" : ` in ${size} bytes`}`;
  throw new BlobError("BAD_LENGTH", `${found}, but length is ${length}.`);
}

export function refuseExplained(explanation: Explanation | undefined, { name, element }: FormatDefinition): void {
  if (!explanation) return;
  throw explained(new BlobError("BAD_INPUT", `The cell does not hold ${unitsOf(element, name)}.`), {
    option: "guard",
    ...explanation,
  });
}

/** The caller's whole format, with `name` in place of the one being read. */
export function wholeFormat(name: string, { wrappers = [] }: ReadContext): string {
  return wrappers.reduce((inner, { around }) => around(inner), name);
}

/** Advises a format that is sure to give the stored values, in place of the one being read. */
export function suggestFormat(name: string, context: ReadContext): Advice {
  const format = wholeFormat(name, context);
  const hasText = !context.wrappers?.some(({ runsCode }) => runsCode);
  return hasText ? { suggestion: { format } } : { suggestion: undefined, cure: `Try ${format}.` };
}

/** A format as an argument in the name of another. */
export function asArgument(name: string): string {
  return /^\w+$/.test(name) ? `"${name}"` : name;
}

/** A field's name as a key in the name of a record. */
export function fieldNameText(name: string): string {
  return /^[a-z_]\w*$/i.test(name) ? name : JSON.stringify(name);
}
