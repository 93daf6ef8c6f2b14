// What some bytes plainly are, where that is text. The guard and the diagnosis both go by these signs.
import { latin1 } from "../core/arrays.js";
import type { Element } from "../core/elements.js";
import type { Finding } from "../core/errors.js";
import { type FormatDefinition, familyOf, type ReadContext } from "../formats/definition.js";
import { adviseList, itemsIn, mayBeBytes } from "./lists.js";

const HEAD_BYTES = 256;

/** The start of some bytes, one character a byte. */
export const headOf = (bytes: Uint8Array): string => latin1(bytes.subarray(0, HEAD_BYTES));

/** Those in the JSON of a Buffer or a typed array. */
const KEYS = /"(type|Buffer|data|\d+)"/g;
const BRACKETED = /^(?=.*\d)(?!.*\d[[{])"?\s*[[{][-+.,:=e\d\s[\]{}"]*$/is;
const BARE = /^(-?(0|[1-9]\d*)(\.\d+)?(e[-+]?\d+)?(, ?|\r?\n|\s*$))+$/i;
/** A longer list is named, but not read through for a suggestion. */
const LONGEST_READ = 2 ** 24;

/** `head` is the start of a text, and `last` its last character that is no space. */
function isList(head: string, last: string): boolean {
  // A long text was cut, perhaps inside a number. So much of a list is sign enough, however it ends.
  const isLong = head.length >= HEAD_BYTES;
  const text = (isLong ? head.replace(/[,\n][^,\n]*$/, "") : head)
    .replace(/^(\ufeff|\xef\xbb\xbf)/, "")
    .replace(KEYS, "")
    .replace(/nan|inf(inity)?|null/gi, "0");
  if (BRACKETED.test(text)) return isLong || ']}"'.includes(last);
  return (isLong || last !== ",") && /,|\..*\n./s.test(text) && BARE.test(text);
}

/** `doubted` says that `numberList` could not simply take the place of the caller's format. */
export function listSign(
  cell: string | Uint8Array,
  definition: FormatDefinition | undefined,
  context: ReadContext,
  doubted = false,
): Finding | undefined {
  const isString = typeof cell === "string";
  const head = isString ? cell.slice(0, HEAD_BYTES) : headOf(cell);
  if (!isList(head, (isString ? cell : headOf(cell.subarray(-8))).trimEnd().slice(-1))) return undefined;
  const sign = "It is a list of numbers as text.";
  const items = cell.length > LONGEST_READ ? undefined : itemsIn(isString ? cell : latin1(cell));
  const family = familyOf(definition);
  const isPostgres = family === "postgresArray" || family === "pgvector";
  const isBytes = !isPostgres && (!items || mayBeBytes(items));
  const isBare = head.split(",").every((item) => `${Number(item) & 255}` === (item || "0"));
  if (head.includes('"Buffer"') || (isBytes && isBare)) {
    return { sign: "It is a list of bytes as text. Some drivers store a Uint8Array so: bind a Buffer instead." };
  }
  const advice = definition && adviseList(items, definition.element, context, doubted || isBytes);
  if (!isPostgres && !/^\s*(\[.*=)?\{[^"]*$/.test(head)) return { sign, ...advice };
  const send = `In Postgres, select ${family === "pgvector" ? "vector" : "array"}_send(column) for its bytes.`;
  return { sign, ...advice, cure: advice?.cure ? `${advice.cure} ${send}` : send };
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
