// Names the usual accidents. It runs only once a blob has failed, so weaker signs than the guard's will do for a
// sentence. A suggestion still needs a sure one.
import { type Element, elementOf } from "../core/elements.js";
import type { Finding } from "../core/errors.js";
import type { Examiner, FormatDefinition } from "../formats/definition.js";
import { suggestFormat, wholeFormat } from "../formats/read.js";
import { looksCompressed } from "../formats/stream-start.js";
import { countLayer, layerSign } from "./layers.js";
import { areLikely, headOf, listSign } from "./signs.js";

export const UTF8_DAMAGE =
  "It holds U+FFFD, so it went through UTF-8. Fetch it again as bytes: " +
  "cast(column as blob) in SQLite, without binary: true in node-postgres, with Buffer replies in Redis.";

export const PRINTABLE = /^[\s!-~]+$/;
/** Control characters, which no text has. */
export const RAW_BYTES = /[^\t-\r -\uffff]/;

/** `encoded` says that the caller gave an `encoding`, under which no format would read a list. */
export function diagnoseText(
  text: string,
  definition: FormatDefinition | undefined,
  encoded: boolean,
): Finding | undefined {
  if (/^\ufffd\ufffd\0?[!-~]\0/.test(text)) return { sign: "It looks like a UTF-16 file that was read as UTF-8." };
  if (text.includes("\ufffd")) return { sign: UTF8_DAMAGE };
  if (RAW_BYTES.test(text)) return { sign: "It holds raw bytes. Fetch it as bytes: cast(column as blob) in SQLite." };
  return listSign(text, definition, {}, encoded);
}

const LIBSQL_TYPES: Record<number, "f64" | "f16" | "bf16"> = { 2: "f64", 5: "f16", 6: "bf16" };

export const diagnoseBytes: Examiner = (bytes, definition, context) => {
  const { element } = definition;
  const { length } = bytes;
  const head = headOf(bytes);
  // A list's parser says itself what is wrong with a text.
  const wantsText = definition.kind === "list";
  if (!wantsText && head.includes("\xef\xbf\xbd")) return { sign: UTF8_DAMAGE };
  const layer = layerSign(bytes, definition, context, true);
  if (layer) return layer;
  if (length >= 4 && PRINTABLE.test(head.replace(/^\xef\xbb\xbf/, "")))
    return wantsText ? undefined : (listSign(bytes, definition, context) ?? { sign: "It is all text." });
  if (bytes[0] === 0x78 && looksCompressed(bytes)) return { sign: "It may be a zlib stream, to inflate first." };
  if (definition.kind !== "bare" || context.stride || context.offset) return undefined;

  const counted = countLayer(bytes, definition, context);
  if (counted?.format) return { sign: counted.sign, ...suggestFormat(counted.format, context) };
  if (counted?.cure) return { sign: `${counted.sign} ${counted.cure}` };

  // A blob that was cut may show these signs too, so they make no suggestion.
  const guess = (sign: string, format: string): Finding => ({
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
