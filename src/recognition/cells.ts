// Advice for a cell that gave no bytes at all: a string, an array or another object.
import { tagOf } from "../core/arrays.js";
import { binaryBytes } from "../core/binary.js";
import { describe, type Explanation } from "../core/errors.js";
import { MAX_LIST } from "../core/limits.js";
import type { TextEncoding } from "../core/types.js";
import { CONTROL } from "../core/unicode.js";
import { type FormatDefinition, familyOf, type ReadContext } from "../formats/definition.js";
import { blobBytes } from "../input/to-bytes.js";
import { adviseOnItems, adviseOnListText } from "./lists.js";
import { recognise } from "./recognise.js";

const LOST = "the data is lost. Store a codec's encode of the values instead.";
const CAST = "Fetch it as bytes: cast(column as blob) in SQLite.";

/** Past ASCII, the recognisers know only the byte-order mark and U+FFFD. Any other character is ¿ to them. */
const KNOWN_UTF8: Record<string, string> = { "\ufeff": "\xef\xbb\xbf", "\ufffd": "\xef\xbf\xbd" };

/** A text as the bytes that the recognisers take. It keeps an encoder of UTF-8 out of every bundle that decodes. */
export function roughUtf8(text: string): Uint8Array {
  const bytes = text.replace(/[^\0-\x7f]/g, (character) => KNOWN_UTF8[character] ?? "\xc2\xbf");
  return blobBytes(bytes, { encoding: "latin1", backend: "js" });
}

export const headBytes = (text: string): Uint8Array => roughUtf8(text.slice(0, 4096));

/** What JSON and `String` make of a buffer. */
export function explainLoss(text: string, definition: FormatDefinition | undefined): Explanation | undefined {
  if (/^\[object \w+\]$/.test(text)) return { sign: `An object was turned into this text, and ${LOST}` };
  if (text !== "{}") return undefined;
  if (familyOf(definition) === "postgresArray")
    return { sign: "It is an empty array as text. Select array_send(column)." };
  return { sign: `Unless it is an empty Postgres array, JSON made this of a buffer, and ${LOST}` };
}

export function explainString(
  text: string,
  encoding: TextEncoding | undefined,
  definition: FormatDefinition | undefined,
  context: ReadContext,
): Explanation | undefined {
  if (/^\ufffd\ufffd\0?[!-~]\0/.test(text)) return { sign: "It looks like a UTF-16 file that was read as UTF-8." };
  const finding = recognise(headBytes(text), ["damage", "list", "text"]);
  if (finding?.kind === "list") return adviseOnListText(text, definition, context, encoding !== undefined);
  if (finding) return { sign: `It is ${finding.name}. ${finding.advice}` };
  if (CONTROL.test(text)) {
    // A driver reads raw bytes as UTF-8, which gives other characters than atob does.
    if (/[^\0-\xff]/.test(text)) return { sign: `It holds raw bytes. ${CAST}` };
    return { sign: `It holds raw bytes. If atob gave it, give encoding: "latin1". From a database: ${CAST}` };
  }
  const cure = 'Give encoding: "hex", "base64", "bytea", "latin1" or "base2".';
  return explainLoss(text, definition) ?? (encoding || /^\s*\\x/.test(text) ? undefined : { option: "encoding", cure });
}

/** For an array, or an object with keys from 0, that has an item which is no byte. */
export function explainItems(
  list: ArrayLike<unknown>,
  definition: FormatDefinition | undefined,
  context: ReadContext,
): Explanation | undefined {
  if (list.length > MAX_LIST) return undefined;
  const items = Object.values(list);
  if (items.some(binaryBytes)) return { sign: "This is a row or a column: pass one cell." };
  if (!items.every((item) => typeof item === "number" || item === null)) return undefined;
  return adviseOnItems(items, Array.isArray(list) ? "list" : "Object.values(cell)", definition, context);
}

/** A sentence on something that is no blob, where its shape says what to do. */
export function explainObject(value: unknown): string | undefined {
  const object = Object(value) as Record<string, unknown>;
  if (typeof object.then === "function") return "Await it first.";
  const method = ["toUint8Array", "getData", "arrayBuffer"].find((name) => typeof object[name] === "function");
  if (method) return `${method === "toUint8Array" ? "Call" : "Await"} its ${method}() first.`;
  if (tagOf(value) !== "Object") return undefined;
  if (object.$binary) return explainExtendedJson(object);

  const names = Object.keys(object).slice(0, 20);
  const isPlain = Object.getPrototypeOf(Object.getPrototypeOf(value) ?? Object.prototype) === null;
  if (names.length === 0) return isPlain ? `JSON makes this of a buffer, and then ${LOST}` : undefined;
  const hasBytes = names.some((name) => ["Uint8Array", "ArrayBuffer"].includes(tagOf(object[name])));
  // The rows of some drivers are of a class, but so are their vectors, whose members are not cells.
  if (!hasBytes && !isPlain) return undefined;
  return `If it is a row, pass one of its cells: ${names.map(describe).join(", ")}.`;
}

/** MongoDB's JSON has `{ $binary: { base64, subType } }`, and had `{ $binary, $type }`. Subtype 9 is a vector. */
function explainExtendedJson({ $binary, $type }: Record<string, unknown>): string | undefined {
  const { base64, subType = $type } = Object($binary);
  const member = typeof $binary === "string" ? "$binary" : typeof base64 === "string" && "$binary.base64";
  const format = Number(subType) === 9 ? ", and a bsonVector as the format" : "";
  return member ? `Pass its ${member}, with encoding: "base64"${format}.` : undefined;
}
