// Finders for text that stands in the place of bytes. Any bytes can be numbers: float32 12.2 is the ASCII "33CA".
import { latin1 } from "../core/arrays.js";
import type { Element } from "../core/elements.js";
import { isUtf8, PRINTABLE } from "../core/unicode.js";
import { digitsIn } from "./digits.js";
import type { Cell, Finder, Glance } from "./finding.js";
import { topByteAt } from "./likely.js";

/** How much of a text is judged, and how much of it the guard glances at. */
const JUDGED = 256;
const GLANCED = 32;
const SHORTEST_LIST = 12;
const SHORTEST_TEXT = 64;
/** Text read as floats is many different values, whose top bytes lie at least this far apart. */
const FEWEST_VALUES = 6;
const LEAST_SPREAD = 8;

/** Those in the JSON of a Buffer or a typed array. */
const KEYS = /"(type|Buffer|data|\d+)"/g;
const BRACKETED = /^(?=.*\d)(?!.*\d[[{])"?\s*[[{][-+.,:=e\d\s[\]{}"]*$/is;
const BARE = /^(-?(0|[1-9]\d*)(\.\d+)?(e[-+]?\d+)?(, ?|\r{0,2}\n|\s*$))+$/i;

/** The different values that the bytes of a text would be. */
const valuesIn = (text: string, { size }: Element): string[] => [
  ...new Set(text.match(RegExp(`.{${Math.ceil(size)}}`, "gs"))),
];

/** A signal of one or two levels can spell a text, and so can 16-bit values that differ only in their low byte. */
function isSteady({ bytes, head, size, element }: Cell): boolean {
  if (!element || size % Math.ceil(element.size) !== 0) return false;
  const width = Math.ceil(element.size);
  // A list of one number, again and again, differs only at its ends.
  const values = valuesIn(head.slice(0, head.length - (head.length % width)) + latin1(bytes.subarray(-width)), element);
  const repeats = values.length < size / width;
  const tops = new Set(values.map((value) => value[topByteAt(element)]));
  return (values.length <= 2 && repeats) || (element.size === 2 && tops.size === 1);
}

function startsAsText(bytes: Uint8Array, start: number, end: number): boolean {
  const last = Math.min(end, start + GLANCED);
  for (let at = start; at < last; at++) if (bytes[at] > 126 || bytes[at] < 9) return false;
  return true;
}

const LIST_MARKS = [0x2c, 0x0a, 0x5b, 0x7b];

/** Whether the cell starts with text that has a comma, a line end or a bracket. */
export const mayBeList: Glance = (bytes, start, end) => {
  const last = Math.min(end, start + GLANCED);
  // A byte-order mark is three bytes that are not ASCII.
  const first = bytes[start] === 0xef ? start + 3 : start;
  if (end - start < SHORTEST_LIST || !startsAsText(bytes, first, last)) return false;
  for (let at = first; at < last; at++) if (LIST_MARKS.includes(bytes[at])) return true;
  return false;
};

export const list: Finder = (cell) => {
  const { head, size } = cell;
  // A long text was cut, perhaps inside a number. So much of a list is sign enough, however it ends.
  const isLong = size >= JUDGED;
  const text = (isLong ? head.slice(0, JUDGED).replace(/[,\n][^,\n]*$/, "") : head)
    .replace(/^\xef\xbb\xbf/, "")
    .replace(KEYS, "")
    .replace(/nan|inf(inity)?|null/gi, "0");
  const last = head.trimEnd().slice(-1);
  const isList = BRACKETED.test(text)
    ? isLong || ']}"'.includes(last)
    : (isLong || last !== ",") && /,|\..*\n./s.test(text) && BARE.test(text);
  return isList ? { name: "a list of numbers as text", weak: size < SHORTEST_LIST || isSteady(cell) } : undefined;
};

const HEADING_AND_NUMBERS = /^([^\n\0]*)\n((?:[-+.,;\t \de]*\d\r{0,2}\n){2}[-+.,;\s\de]*)$/i;

/** Real numbers show that many digits and separators in a row less than once in 10^9 files. */
export function hasHeading(text: string): boolean {
  const [, heading = "", lines = ""] = HEADING_AND_NUMBERS.exec(text) ?? [];
  return /[a-df-z]/i.test(heading.replace(/nan|inf(inity)?|null/gi, "")) && lines.length >= SHORTEST_LIST;
}

/** pandas names columns 0, 1, 2 and so on, after an empty name for its index. */
export function isColumnNumbers(line: string): boolean {
  const names = line.replace(/^[,;]/, "").split(/[,;\t]/);
  return names.length > 1 && names.every((name, place) => name === `${place}`);
}

/** The first line of a hex dump, as xxd, `hexdump -C` and our own `hexdump` write it. Its fixed bytes are sign enough. */
const DUMP = /^0{8}[: ] [\da-f]{2}/i;
const DUMP_OPENING = 12;

/** Whether the cell starts as a hex dump does, or with text whose values as numbers would differ widely. */
export const mayBeVariedText: Glance = (bytes, start, end, element) =>
  isVaried(bytes, start, end, element) ||
  (bytes[start] === 0x30 && DUMP.test(latin1(bytes.subarray(start, Math.min(end, start + DUMP_OPENING)))));

const isVaried: Glance = (bytes, start, end, element) => {
  if (end - start < SHORTEST_TEXT || !startsAsText(bytes, start, end)) return false;
  const first = start + topByteAt(element);
  for (let at = first; at < start + SHORTEST_TEXT; at += element.size) {
    if (Math.abs(bytes[at] - bytes[first]) >= LEAST_SPREAD) return true;
  }
  return false;
};

export const digits: Finder = (cell) => {
  const { bytes, head, size, element } = cell;
  const text = head.slice(0, JUDGED);
  const found = digitsIn([text]);
  if (!found || !element || !isVaried(bytes, 0, size, element)) return undefined;
  const { encoding, isSure } = found;
  const weak = valuesIn(text, element).length < FEWEST_VALUES || isSteady(cell);
  if (isSure) return { name: `${encoding} text`, advice: `Give encoding: "${encoding}".`, weak };
  return { name: "text", advice: 'If it is hex or base64, give encoding: "hex" or "base64".', weak };
};

/** Three in eight bytes are printable by chance, so this many in a row are under once in 10^9 cells. */
const FEWEST_FREE_BYTES = 24;

/** Any other text, read as floats. Their top bytes are often printable, and so are all those of a value that repeats. */
export const plainText: Finder = ({ bytes, head, size, element }) => {
  if (!element?.float || !PRINTABLE.test(head)) return undefined;
  if (DUMP.test(head)) return { name: "plain text" };
  if (!isVaried(bytes, 0, size, element)) return undefined;
  const freeBytes = valuesIn(head, element).length * (element.size - 1);
  return freeBytes < FEWEST_FREE_BYTES ? undefined : { name: "plain text" };
};

const PYTHON_BYTES = /^(bytearray\()?b['"].*\\x[\da-f]{2}/;
/** DuckDB escapes a backslash too, and all its escapes are in upper case. */
const DUCKDB_BYTES = /^([^\\]*\\x[\dA-F]{2}){2,}[^\\]*(\\x?.?)?$/;
const FEWEST_ESCAPES = 3;

/** Whether the cell starts with text that has a `\x`. */
export const mayBePrinted: Glance = (bytes, start, end) => {
  for (let at = start; at + 1 < Math.min(end, start + GLANCED) && bytes[at] >= 32 && bytes[at] < 127; at++)
    if (bytes[at] === 0x5c && bytes[at + 1] === 0x78) return true;
  return false;
};

export const printedBytes: Finder = ({ head, element }) => {
  if (!PRINTABLE.test(head)) return undefined;
  if (PYTHON_BYTES.test(head))
    return { name: "bytes as Python prints them", advice: "In Python, ast.literal_eval gives the bytes back." };
  if (!DUCKDB_BYTES.test(head)) return undefined;
  // One value can spell an escape, as float32 11294.09 spells \x0F, and a signal may repeat it. Printed zeros are likelier.
  const escapes = element && valuesIn(head, element).filter((value) => value.includes("\\"));
  const weak = escapes && escapes.length < FEWEST_ESCAPES && !head.includes("\\x00");
  return { name: "bytes as DuckDB prints them", advice: "In DuckDB, a cast to BLOB gives the bytes back.", weak };
};

/** The number is MySQL's code for the column's type. */
export const mysqlJson: Finder = ({ head }) => {
  const [prefix] = /base64:type\d+:/.exec(head.slice(0, 16)) ?? [];
  const advice = `Pass what follows its prefix "${prefix}", with encoding: "base64".`;
  return prefix ? { name: "a blob as MySQL's JSON functions give it", advice } : undefined;
};

const REPLACEMENT = "\xef\xbf\xbd";

/** Whether a U+FFFD starts in the cell's first bytes. Of its three, one is at a third place, so only those are read. */
export const mayBeDamaged: Glance = (bytes, start, end) => {
  const last = Math.min(end, start + GLANCED + 2);
  for (let at = start + 2; at < last; at += 3) {
    const byte = bytes[at];
    if (byte !== 0xef && byte !== 0xbf && byte !== 0xbd) continue;
    const first = byte === 0xef ? at : byte === 0xbf ? at - 1 : at - 2;
    if (bytes[first] === 0xef && bytes[first + 1] === 0xbf && bytes[first + 2] === 0xbd) return true;
  }
  return false;
};

const DAMAGE_ADVICE =
  "Fetch it again as bytes: " +
  "cast(column as blob) in SQLite, without binary: true in node-postgres, with Buffer replies in Redis.";

/** The top bytes of one float32 in 500,000 are a U+FFFD, and a cell may repeat that value. Damage has them anywhere. */
export const utf8Damage: Finder = ({ bytes, element }) => {
  const text = latin1(bytes.subarray(0, 16 * JUDGED));
  if (!text.includes(REPLACEMENT) || !isUtf8(bytes, text.length)) return undefined;
  const places = new Set(Array.from(text.matchAll(/\xef\xbf\xbd/g), ({ index }) => index % (element?.size ?? 1)));
  return {
    name: "bytes that went through UTF-8, which put U+FFFD for some",
    advice: DAMAGE_ADVICE,
    weak: places.size < 2,
  };
};
