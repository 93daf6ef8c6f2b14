// Names the usual accidents. It runs only once a blob has failed, so weaker signs than the guard's will do. Still,
// a format is suggested only where the bytes support it.
import { ELEMENTS, type Element, elementOf } from "../core/elements.js";
import type { Examiner } from "../formats/definition.js";
import { int32At, readCount } from "../formats/header.js";
import { asArgument } from "../formats/read.js";
import { looksCompressed } from "../formats/stream-start.js";
import { headOf, lastOf, listSign, npySign, streamSign, topByteAt, tryFormat } from "./signs.js";

export const UTF8_DAMAGE =
  "It holds U+FFFD, so it went through UTF-8. Fetch it again as bytes: " +
  "cast(column as blob) in SQLite, without binary: true in node-postgres, with Buffer replies in Redis.";

export const PRINTABLE = /^[\s!-~]+$/;

/** Control characters, which no text has. */
export const RAW_BYTES = /[^\t-\r -\uffff]/;

export function diagnoseText(text: string, formatName?: string): string | undefined {
  if (/^\ufffd\ufffd\0?[!-~]\0/.test(text)) return "It looks like a UTF-16 file that was read as UTF-8.";
  if (text.includes("\ufffd")) return UTF8_DAMAGE;
  if (RAW_BYTES.test(text)) return "It holds raw bytes. Fetch it as bytes: cast(column as blob) in SQLite.";
  return listSign(text.slice(0, 256), text.trimEnd().slice(-1), formatName);
}

const POSTGRES_TYPES: Record<number, string> = { 701: "f64", 700: "f32", 20: "i64", 23: "i32", 21: "i16" };
const LIBSQL_TYPES: Record<number, "f64" | "f16" | "bf16"> = { 2: "f64", 5: "f16", 6: "bf16" };

export const diagnoseBytes: Examiner = (bytes, definition, context) => {
  const { bare, element, name } = definition;
  const { length } = bytes;
  const head = headOf(bytes);
  if (head.includes("\xef\xbf\xbd")) return UTF8_DAMAGE;
  if (length >= 4 && PRINTABLE.test(head)) {
    return listSign(head, lastOf(bytes), name) ?? "It is all text.";
  }
  const sign = (name.startsWith("npy") ? undefined : npySign(head, context)) ?? streamSign(bytes, definition, context);
  if (sign) return sign;
  if (bytes[0] === 0x78 && looksCompressed(bytes)) return "It may be a zlib stream, to inflate first.";
  if (!bare || context.stride || context.offset) return undefined;

  const suggest = (sign: string, format: string): string => `It ${sign}: ${tryFormat(format, context)}`;
  const holds = (values: Element, start: number, end: number): boolean =>
    (end - start) / values.size === (context.length ?? Math.floor((end - start) / values.size)) &&
    areLikely(bytes.subarray(start, end), values);
  const postgres = int32At(bytes, 0) >>> 0 <= 6 && int32At(bytes, 4) >>> 1 === 0 && POSTGRES_TYPES[int32At(bytes, 8)];
  if (postgres) return suggest("starts as a Postgres array does", `postgresArray("${postgres}")`);
  for (const prefix of ["u32be", "u32le", "u16be", "u16le", "u64be", "u64le"]) {
    const count = ELEMENTS.get(prefix) as Element;
    const size = length - count.size;
    if (size > 0 && readCount(bytes, 0, count) * element.size === size && holds(element, count.size, length)) {
      return suggest("starts with its number of values", `counted(${asArgument(name)}, "${prefix}")`);
    }
  }
  const libsql = LIBSQL_TYPES[bytes[length - 1]];
  if (libsql && element.float && holds(elementOf(libsql, "le"), 0, length - 1)) {
    return suggest("ends as a libSQL vector does", `libsqlVector("${libsql}")`);
  }
  const single = elementOf("f32", element.order);
  // Round doubles are likely floats too, of which every other one is zero.
  const hasGaps = [0, 4].some((lane) => length > 4 && bytes.every((byte, at) => byte === 0 || (at & 4) !== lane));
  if (element.name === `f64${element.order}` && !hasGaps && holds(single, 0, length)) {
    return suggest(`would fit ${length / 4} float32 values`, single.name);
  }
  return undefined;
};

/** Whether floats are all zero or within some ten orders of magnitude of 1, and not all zero. Integers may be anything. */
function areLikely(bytes: Uint8Array, element: Element): boolean {
  const { size, float, type } = element;
  const reach = size === 8 ? 3 : type === "f16" ? 60 : 16;
  for (let at = 0; float && at < Math.min(bytes.length, 4096); at += size) {
    const top = bytes[at + topByteAt(element)] & 0x7f;
    if (Math.abs(top - 0x3f) > reach && bytes.subarray(at, at + size).some((byte) => byte & 0x7f)) return false;
  }
  return !float || bytes.some(Boolean);
}
