// What some bytes plainly are, where that is text. The guard and the diagnosis both go by these signs.
import { latin1 } from "../core/arrays.js";
import type { Element } from "../core/elements.js";
import type { Finding } from "../core/errors.js";
import { type FormatDefinition, familyOf } from "../formats/definition.js";

const HEAD_BYTES = 256;

/** The start of some bytes, one character a byte. */
export const headOf = (bytes: Uint8Array): string => latin1(bytes.subarray(0, HEAD_BYTES));
/** Their last character that is no space, or an empty string after a long run of spaces. */
export const lastOf = (bytes: Uint8Array): string => headOf(bytes.subarray(-8)).trimEnd().slice(-1);

/** Those in the JSON of a Buffer or a typed array. */
const KEYS = /"(type|Buffer|data|\d+)"/g;
const BRACKETED = /^(?=.*\d)(?!.*\d[[{])"?\s*[[{][-+.,:=e\d\s[\]{}"]*$/is;
const BARE = /^(-?(0|[1-9]\d*)(\.\d+)?(e[-+]?\d+)?(, ?|\s*$))+$/i;

/** `head` is the start of a text, and `last` its last character that is no space. */
export function listSign(head: string, last: string, definition?: FormatDefinition): Finding | undefined {
  // A long text was cut, perhaps inside a number. So much of a list is sign enough, however it ends.
  const isLong = head.length >= HEAD_BYTES;
  const text = (isLong ? head.replace(/,[^,]*$/, "") : head)
    .replace(/^\xef\xbb\xbf/, "")
    .replace(KEYS, "")
    .replace(/nan|inf(inity)?|null/gi, "0");
  const isList = BRACKETED.test(text)
    ? isLong || ']}"'.includes(last)
    : (isLong || last !== ",") && text.includes(",") && BARE.test(text);
  if (!isList) return undefined;
  if (head.includes('"Buffer"') || head.split(",").every((item) => `${Number(item) & 255}` === (item || "0"))) {
    return { sign: "It is a list of bytes as text. Some drivers store a Uint8Array so: bind a Buffer instead." };
  }
  const family = familyOf(definition);
  const isPostgres = family === "postgresArray" || family === "pgvector" || /^\s*(\[.*=)?\{[^"]*$/.test(head);
  const send = family === "pgvector" ? "vector_send" : "array_send";
  const cure = isPostgres ? `In Postgres, select ${send}(column) for its bytes.` : "Parse it instead.";
  return { sign: `It is a list of numbers as text. ${cure}` };
}

/** The highest byte of a float holds its sign and most of its exponent. */
export function topByteAt({ size, order }: Element): number {
  return order === "le" ? size - 1 : 0;
}

/** Whether floats are all zero or within some ten orders of magnitude of 1. Integers may be anything. */
export function areLikely(bytes: Uint8Array, element: Element): boolean {
  const { size, float, type } = element;
  const reach = size === 8 ? 3 : type === "f16" ? 60 : 16;
  for (let at = 0; float && at + size <= Math.min(bytes.length, 4096); at += size) {
    const top = bytes[at + topByteAt(element)] & 0x7f;
    if (Math.abs(top - 0x3f) > reach && bytes.subarray(at, at + size).some((byte) => byte & 0x7f)) return false;
  }
  return true;
}
