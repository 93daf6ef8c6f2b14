// Turns a finding into advice, by opening the cell layer by layer. A format is suggested only if it accounts for all of
// the cell, down to values that fit.
import { latin1 } from "../core/arrays.js";
import { ELEMENTS, type Element } from "../core/elements.js";
import { type Explanation, unlessRefused } from "../core/errors.js";
import { PRINTABLE } from "../core/unicode.js";
import { type FormatDefinition, isHeadless, type ReadContext, transforms } from "../formats/definition.js";
import { readCount } from "../formats/header.js";
import { asArgument, suggestFormat } from "../formats/read.js";
import { mayBeStream } from "../formats/zlib/stream-start.js";
import type { Finding } from "./finding.js";
import { areLikely } from "./likely.js";
import { adviseOnListText } from "./lists.js";
import { recognise } from "./recognise.js";

const DEEPEST = 3;

interface Search {
  readonly definition: FormatDefinition;
  readonly context: ReadContext;
  readonly depth: number;
}

export function adviseOn(
  finding: Finding,
  bytes: Uint8Array,
  definition: FormatDefinition,
  context: ReadContext,
): Explanation {
  const { kind, name, stream, advice } = finding;
  const sign = `It ${stream ? "holds" : "is"} ${name}.`;
  if (context.fixedFormat) return { sign };
  if (kind === "list") return adviseOnListText(bytes, definition, context);
  if (kind === "digits") return { sign, cure: advice };
  const format = formatOf(finding, bytes, { definition, context, depth: 0 });
  // Few formats take a stride.
  if (format && !context.stride) return { sign, ...suggestFormat(format, context) };
  const cure = stream ? `To inflate it, try ${inflating("format", stream.start)}.` : advice;
  return { sign: cure ? `${sign} ${cure}` : sign };
}

const inflating = (name: string, start: number): string =>
  start ? `sliced(zlib(${name}), ${start})` : `zlib(${name})`;

/** The format that reads a cell of which this was found, if that is sure. */
function formatOf({ stated, stream, values, weak }: Finding, bytes: Uint8Array, search: Search): string | undefined {
  if (weak) return undefined;
  if (stated) {
    const { length = stated.count } = search.context;
    return stated.isWhole && length === (stated.count ?? length) ? stated.format : undefined;
  }
  if (stream?.contents) {
    const inside = (stream.isWhole ? formatInside : formatStarting)(stream.contents, search);
    return inside && inflating(asArgument(inside), stream.start);
  }
  if (!values) return undefined;
  const { start, tail, format = formatInside(bytes.subarray(start, bytes.length - tail), search) } = values;
  return format && `sliced(${asArgument(format)}, ${start}${tail ? `, -${tail}` : ""})`;
}

/** The format for what a layer holds. */
function formatInside(bytes: Uint8Array, outer: Search): string | undefined {
  const search = { ...outer, depth: outer.depth + 1 };
  if (search.depth > DEEPEST) return undefined;
  const { definition, context } = search;
  const known = { element: definition.element, inflate: context.inflate };
  const layer = recognise(bytes, ["damage", "format", "stream", "file"], known);
  if (layer) return formatOf(layer, bytes, search);
  if (definition.kind !== "list") {
    const list =
      recognise(bytes, ["list"]) && adviseOnListText(bytes, definition, { length: context.length }).suggestion;
    // A layer carries no options.
    if (list) return list.options ? undefined : list.format;
    if (transforms(definition) || (isHeadless(definition) && mayBeOther(bytes))) return undefined;
  }
  const counted = definition.kind === "bare" ? countLayer(bytes, definition, context) : undefined;
  if (counted) return counted.format;
  if (definition.kind === "bare" && startsOddly(bytes, definition.element)) return undefined;
  const layout = unlessRefused(() => definition.read(bytes, { converting: context.converting, backend: "js" }));
  return layout && layout.count === (context.length ?? layout.count) ? definition.name : undefined;
}

/** An unlikely value before likely ones may be a header, such as a size. */
const startsOddly = (bytes: Uint8Array, element: Element): boolean =>
  bytes.length > element.size &&
  !areLikely(bytes.subarray(0, element.size), element) &&
  areLikely(bytes.subarray(element.size), element);

export const startsAsText = (bytes: Uint8Array): boolean =>
  PRINTABLE.test(latin1(bytes.subarray(0, 256)).replace(/^\xef\xbb\xbf/, ""));

/** Text, or a stream that did not inflate. */
function mayBeOther(bytes: Uint8Array): boolean {
  return (bytes.length >= 3 && startsAsText(bytes)) || mayBeStream(bytes, 0) || mayBeStream(bytes, 4);
}

/** The format for contents of which only the start is known. */
function formatStarting(start: Uint8Array, { definition }: Search): string | undefined {
  const header = recognise(start, ["damage", "format", "file"]);
  if (header) return header.stated?.family === "npy" ? header.stated.format : undefined;
  // A header among integers would not show.
  const isBare = definition.kind === "bare" && definition.element.float && start.length >= 64;
  return isBare && areLikely(start, definition.element) && !mayBeOther(start) ? definition.name : undefined;
}

interface Layer {
  readonly sign: string;
  /** The format that reads the bytes, if that is sure. */
  readonly format?: string;
  readonly cure?: string;
}

const COUNTS = ["u32be", "u32le", "u64be", "u64le", "u16be", "u16le"].map((name) => ELEMENTS.get(name) as Element);

/** Among floats a wide count is sure. Among integers, and in 16 bits, it may be a value. */
export function countLayer(
  bytes: Uint8Array,
  { name, element }: FormatDefinition,
  { length }: ReadContext,
): Layer | undefined {
  for (const prefix of COUNTS) {
    const count = readCount(bytes, 0, prefix);
    const values = bytes.subarray(prefix.size);
    // pgvector puts two more bytes after its count.
    if (count > 0 && prefix.name === "u16be" && count * element.size === values.length - 2)
      return { sign: "It may start with a count." };
    if (!(count > 0) || count * element.size !== values.length || count !== (length ?? count)) continue;
    if (!areLikely(values, element)) return { sign: "It may start with a count." };
    const format = `counted(${asArgument(name)}, "${prefix.name}")`;
    const sign = "It starts with its number of values.";
    return element.float && prefix.size >= 4
      ? { sign, format }
      : { sign, cure: `If that is no chance, use ${format}.` };
  }
  return undefined;
}
