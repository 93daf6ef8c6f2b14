// Refuses a cell that is plainly not the bare numbers asked for. It must let all real numbers through, and any
// bytes can be numbers: float32 12.2 is the ASCII "33CA". So each sign needs more than chance can give.
import type { Element } from "../core/elements.js";
import type { Finding } from "../core/errors.js";
import type { Examiner } from "../formats/definition.js";
import { asArgument } from "../formats/read.js";
import { mayBeStream } from "../formats/stream-start.js";
import { layerSign } from "./layers.js";
import { headOf, listSign, topByteAt } from "./signs.js";

const SHORTEST_LIST = 12;
const SHORTEST_DIGITS = 64;
/** Digits read as floats are many different values, whose top bytes lie at least this far apart. */
const FEWEST_VALUES = 6;
const LEAST_SPREAD = 8;

/** The first two bytes of a .npy file, and of the kinds in signatures.ts that the guard looks for. */
const OPENINGS = [
  ..."\x93N \xa9\x01 \x80\x02 \x80\x03 \x80\x04 \x80\x05 \x89P \x89H \xff\xd8 \xfd7 RI GI fL Og PK MA PA AR BZ".split(
    " ",
  ),
  ...Array.from("123456789", (digit) => `#${digit}`),
];
/** A bit for each pair of bytes. */
const opens = /* @__PURE__ */ OPENINGS.reduce((bits, opening) => {
  bits[32 * opening.charCodeAt(0) + (opening.charCodeAt(1) >> 3)] |= 1 << (opening.charCodeAt(1) & 7);
  return bits;
}, new Uint8Array(8192));

export function isGuarded({ type, record }: Element): boolean {
  return record !== undefined || (type !== "u8" && type !== "i8");
}

/** Whether the cell from `start` to `end` needs the guard's full look. For numbers this ends after a few bytes. */
export function isSuspect(bytes: Uint8Array, start: number, end: number, element: Element): boolean {
  if (end - start < 8) return false;
  if (mayBeStream(bytes, start) || mayBeStream(bytes, start + 4)) return true;
  if (opens[32 * bytes[start] + (bytes[start + 1] >> 3)] & (1 << (bytes[start + 1] & 7))) return true;
  if (end - start < SHORTEST_LIST) return false;
  let hasMarks = false;
  // A byte-order mark is three bytes that are not ASCII.
  for (let at = bytes[start] === 0xef ? start + 3 : start; at < Math.min(end, start + 32); at++) {
    const byte = bytes[at];
    if (byte > 126 || byte < 9) return false;
    hasMarks ||= byte === 0x2c || (byte | 0x20) === 0x7b;
  }
  return hasMarks || (element.float && end - start >= SHORTEST_DIGITS && spreads(bytes, start, element));
}

function spreads(bytes: Uint8Array, start: number, element: Element): boolean {
  const first = start + topByteAt(element);
  for (let at = first; at < start + SHORTEST_DIGITS; at += element.size) {
    if (Math.abs(bytes[at] - bytes[first]) >= LEAST_SPREAD) return true;
  }
  return false;
}

export const guard: Examiner = (bytes, definition, context) => {
  const { element } = definition;
  const { length } = bytes;
  const { offset } = context;
  const isOdd = isSuspect(bytes, 0, length, element) && !isSteady(bytes, element);
  // The end of a list is a list too, so the whole cell comes first.
  const list = isOdd && length >= SHORTEST_LIST ? listSign(bytes, definition, context) : undefined;
  if (list) return list;
  // The bytes after an offset are judged as a cell of their own.
  const skip = { around: (name: string) => `sliced(${asArgument(name)}, ${offset})`, runsCode: false };
  if (offset) return guard(bytes.subarray(offset), definition, { ...context, offset: 0, wrappers: [skip] });
  // A wrapper may mean to skip a header.
  if (!isOdd || definition.kind === "wrapper") return undefined;
  return layerSign(bytes, definition, context, false) ?? digitsSign(bytes, headOf(bytes), element);
};

/** Constant values, and 16-bit ones that differ only in their low byte, can spell a list. */
function isSteady(bytes: Uint8Array, element: Element): boolean {
  const { length } = bytes;
  const size = Math.ceil(element.size);
  const isFree = (at: number): boolean => size === 2 && at % 2 !== topByteAt(element);
  return length > size && length % size === 0 && bytes.every((byte, at) => byte === bytes[at % size] || isFree(at));
}

function digitsSign(bytes: Uint8Array, head: string, element: Element): Finding | undefined {
  if (!element.float || bytes.length < SHORTEST_DIGITS || !/^(\\x)?[\w+/\s=-]+$/.test(head)) return undefined;
  if (!spreads(bytes, 0, element) || new Set(head.match(RegExp(`.{${element.size}}`, "gs"))).size < FEWEST_VALUES) {
    return undefined;
  }
  const encoding = /^(\\x|0x)?[\da-f\s]+$/i.test(head) ? "hex" : "base64";
  return { sign: `It is ${encoding} text.`, cure: `Give encoding: "${encoding}".` };
}
