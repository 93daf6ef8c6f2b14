// The one place where a cell that failed gets its advice. What concerns only a format's own bytes is in diagnose.ts.
import { tagOf } from "../core/arrays.js";
import type { Element } from "../core/elements.js";
import { BlobError, type Explanation, explained, restate, type Suggestion, unlessRefused } from "../core/errors.js";
import { type FormatDefinition, type Layout, type ReadContext, transforms, wrappersOf } from "../formats/definition.js";
import { readLayout } from "../formats/read.js";
import { textInBytes } from "../input/text-in-bytes.js";
import { blobBytes, type Room, rawReading, storedBytes, type TextSettings } from "../input/to-bytes.js";
import { explainItems, explainLoss, explainObject, explainString } from "./cells.js";
import { type DigitEncoding, digitsIn } from "./digits.js";
import { guard, isGuarded } from "./guard.js";
import { areLikely } from "./likely.js";
import { recognise } from "./recognise.js";

/** What the caller asked for. A call such as `toBytes` has no format. */
export interface Request {
  readonly text: TextSettings;
  readonly context: ReadContext;
  readonly definition?: FormatDefinition;
  /** The element of the result. */
  readonly to?: Element;
}

/** Finds the values in a cell of any shape. One that fails may be raw numbers that only look like text, if `length` agrees. */
export function readCell(cell: unknown, request: Required<Request>, room?: Room): Layout {
  const { definition, context, text } = request;
  try {
    return readLayout(definition, blobBytes(cell, text, room, definition), context);
  } catch (error) {
    const raw = error instanceof BlobError && context.length !== undefined && rawReading(cell, text.encoding);
    const layout = raw && unlessRefused(() => readLayout(definition, raw, context));
    if (layout) return layout;
    throw explain(error, cell, request);
  }
}

/** The same error, with what was found of its cause. */
export function explain(error: unknown, cell: unknown, request: Request): unknown {
  if (!(error instanceof BlobError) || error.code === "TOO_LARGE") return error;
  const { definition, context, text, to } = request;
  const bytes = unlessRefused(() => blobBytes(cell, text, undefined, definition));
  let known = bytes || error.suggestion ? error : (explained(error, explainCell(error, cell, request)) as BlobError);
  if (definition) known = withEncoding(known, cell, bytes, { ...request, definition });
  // No format that would be suggested takes a stride, or keeps a field's scale.
  if ((context.stride || to?.record?.converts) && known.suggestion?.format)
    return restate(known, known.fault, { suggestion: undefined });
  return to && Array.isArray(cell) && cell.length === context.length ? asValues(known, cell, to) : known;
}

/** For a cell that gave no bytes. */
function explainCell(error: BlobError, cell: unknown, { definition, context, text }: Request): Explanation | undefined {
  if (typeof cell === "string") return explainString(cell, text.encoding, definition, context);
  const stored = storedBytes(cell);
  if (stored) {
    const damaged = textInBytes(stored);
    return damaged === undefined ? undefined : explainString(damaged, text.encoding, definition, context);
  }
  // Only an item that is no byte has an index.
  if (error.index === undefined) return { sign: explainObject(cell) };
  const isBuffer = tagOf(cell) === "Object" && Array.isArray((cell as { data?: unknown }).data);
  return isBuffer ? undefined : explainItems(cell as unknown[], definition, { length: context.length });
}

/** pg and mysql2 parse arrays and vectors themselves. */
function asValues(error: BlobError, cell: readonly unknown[], to: Element): BlobError {
  if (to.record || typeof cell[0] !== "number") return error;
  // A size alone makes no suggestion, so there is one only where an item was no byte.
  const advice =
    error.suggestion && error.index !== undefined
      ? {}
      : { suggestion: undefined, cure: `Use numberList("${to.type}").` };
  return restate(error, `The array has ${cell.length} items, so these are already the values.`, advice);
}

function sureEncoding(text: string | undefined): DigitEncoding | undefined {
  const digits = text === undefined ? undefined : digitsIn([text]);
  return digits?.isSure ? digits.encoding : undefined;
}

/** An `encoding` is about the whole cell, and is suggested only after it has been tried. `bytes` are what the cell gave. */
function withEncoding(
  error: BlobError,
  cell: unknown,
  bytes: Uint8Array | undefined,
  { definition, context, text: { encoding: given } }: Request & { definition: FormatDefinition },
): BlobError {
  const stored = storedBytes(cell);
  const text = stored ? textInBytes(stored) : typeof cell === "string" ? cell : undefined;
  if (text === undefined) {
    // Text inside a wrapper is out of an encoding's reach.
    const isInside = transforms(definition) && error.option === "guard" && !error.suggestion;
    return isInside ? restate(error, error.fault, { cure: undefined }) : error;
  }
  if (bytes && bytes.length !== stored?.length) {
    const inner = sureEncoding(textInBytes(bytes));
    const cure = `Decode toBytes(cell${given ? `, "${given}"` : ""}) with encoding: "${inner}".`;
    return inner ? restate(error, `${error.fault} It was encoded twice.`, { suggestion: undefined, cure }) : error;
  }
  const loss = bytes && definition.kind !== "list" && explainLoss(text, definition);
  if (loss) return explained(error, loss) as BlobError;
  const encoding = sureEncoding(text);
  // The caller's own code is not run just for advice.
  const mayTry = encoding && encoding !== given && !wrappersOf(definition).some(({ runsCode }) => runsCode);
  const suggestion = mayTry && tryEncoding(text, encoding, definition, context);
  return suggestion ? restate(error, error.fault, { suggestion, cure: undefined }) : error;
}

function tryEncoding(
  text: string,
  encoding: DigitEncoding,
  definition: FormatDefinition,
  context: ReadContext,
): Suggestion | undefined {
  const options = { encoding };
  try {
    const bytes = blobBytes(text, { encoding, backend: "js" });
    if (sureEncoding(textInBytes(bytes))) return undefined;
    const layout = readLayout(definition, bytes, {
      ...context,
      guard: isGuarded(definition.element) ? guard : undefined,
    });
    // The guard lets a header pass among integers, and a suggestion must not.
    if (definition.kind === "bare" && recognise(bytes, ["format"])?.stated?.isWhole) return undefined;
    const isChecked = definition.kind !== "bare" || context.stride !== undefined;
    return isChecked || areLikely(layout.bytes, layout.element) ? { options } : undefined;
  } catch (error) {
    if (!(error instanceof BlobError)) throw error;
    const { format, options: more } = error.suggestion ?? {};
    return format ? { format, options: { ...more, ...options } } : undefined;
  }
}
