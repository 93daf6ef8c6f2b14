import { BlobError, withAdvice } from "../core/errors.js";
import type { FormatDefinition, Layout, ReadContext } from "./definition.js";

/** `definition.read` with the caller's checks around it. A wrapper leaves the advice to the format inside it. */
export function readLayout(definition: FormatDefinition, bytes: Uint8Array, context: ReadContext): Layout {
  if (definition.unmarked) refuseFinding(context.guard?.(bytes, definition, context), definition);
  try {
    const layout = definition.read(bytes, context);
    const { count } = layout;
    const { length = count } = context;
    if (count === length) return layout;
    const found = `Found ${count} ${definition.name} values in ${bytes.length} bytes`;
    throw new BlobError("BAD_LENGTH", `${found}, but length is ${length}.`);
  } catch (error) {
    throw definition.inner ? error : withAdvice(error, context.explain?.(bytes, definition, context));
  }
}

export function refuseFinding(finding: string | undefined, { name }: FormatDefinition): void {
  if (finding) throw new BlobError("BAD_INPUT", `The cell does not hold ${name} values. ${finding}`);
}

/** A format as an argument in the name of another. */
export function asArgument(name: string): string {
  return name.includes("(") ? name : `"${name}"`;
}
