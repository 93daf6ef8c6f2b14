// Names what a format's own bytes may be, once it has refused them. Weaker signs than the guard's will then do for a
// sentence, but a suggestion still needs a sure one.
import { type Element, elementOf } from "../core/elements.js";
import type { Explanation } from "../core/errors.js";
import { type Examiner, familyOf } from "../formats/definition.js";
import { suggestFormat, wholeFormat } from "../formats/read.js";
import { looksCompressed } from "../formats/zlib/stream-start.js";
import { adviseOn, countLayer, startsAsText } from "./advice.js";
import type { Kind } from "./finding.js";
import { areLikely } from "./likely.js";
import { findings } from "./recognise.js";

/** A list's parser says itself what is wrong with a text. */
const KINDS_UNDER_LIST: readonly Kind[] = ["format", "stream", "file"];
const KINDS: readonly Kind[] = [...KINDS_UNDER_LIST, "damage", "list", "text"];

const LIBSQL_TYPES: Record<number, "f64" | "f16" | "bf16"> = { 2: "f64", 5: "f16", 6: "bf16" };

export const diagnoseBytes: Examiner = (bytes, definition, context) => {
  const { element } = definition;
  const { length } = bytes;
  const kinds = definition.kind === "list" ? KINDS_UNDER_LIST : KINDS;
  for (const finding of findings(bytes, ({ kind }) => kinds.includes(kind), { element, inflate: context.inflate })) {
    // A format says itself what is wrong with a cell of its own kind.
    if (finding.stated && finding.stated.family === familyOf(definition)) return undefined;
    if (!finding.weak || finding.kind !== "file") return adviseOn(finding, bytes, definition, context);
  }
  if (length >= 4 && startsAsText(bytes)) return definition.kind === "list" ? undefined : { sign: "It is all text." };
  if (bytes[0] === 0x78 && looksCompressed(bytes)) return { sign: "It may be a zlib stream, to inflate first." };
  if (definition.kind !== "bare" || context.stride || context.offset) return undefined;

  const counted = countLayer(bytes, definition, context);
  if (counted?.format) return { sign: counted.sign, ...suggestFormat(counted.format, context) };
  if (counted?.cure) return { sign: `${counted.sign} ${counted.cure}` };

  // A blob that was cut may show these signs too, so they make no suggestion.
  const guess = (sign: string, format: string): Explanation => ({
    sign: `It ${sign}: try ${wholeFormat(format, context)}.`,
  });
  const holds = (values: Element, end: number): boolean =>
    end / values.size === (context.length ?? Math.floor(end / values.size)) &&
    areLikely(bytes.subarray(0, end), values) &&
    bytes.subarray(0, end).some(Boolean);
  const libsql = LIBSQL_TYPES[bytes[length - 1]];
  if (libsql && element.float && holds(elementOf(libsql, "le"), length - 1)) {
    return guess("ends as a libSQL vector does", `libsqlVector("${libsql}")`);
  }
  const single = elementOf("f32", element.order);
  // Round doubles are likely floats too, of which every other one is zero.
  const hasGaps = [0, 4].some((lane) => length > 4 && bytes.every((byte, at) => byte === 0 || (at & 4) !== lane));
  if (element === elementOf("f64", element.order) && !hasGaps && holds(single, length)) {
    return guess(`would fit ${length / 4} float32 values`, single.name);
  }
  return undefined;
};
