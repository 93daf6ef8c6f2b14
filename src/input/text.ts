// Strict readers of bytes held as text. White space and letter case are harmless; all else is an error.
import { newBytes } from "../core/arrays.js";
import { BASE64_DIGITS, digitTable, HEX_DIGITS, readDigits } from "../core/digits.js";
import { BlobError, describe } from "../core/errors.js";
import type { Backend, TextEncoding } from "../core/types.js";
import { type Digits, readUnbroken } from "../engine/read-text.js";

/** `\s` also matches a byte-order mark. */
const POSTGRES_HEX = /^\s*\\x/;
const HEX = /^\s*(0x|\\x|x'(?=[^']*'\s*$))?/i;
/** A dash or a colon between two bytes, as .NET and OpenSSL print them. */
const SEPARATOR = /(?<=(?:^|[^\da-f])[\da-f]{2})[-:](?=\s*[\da-f]{2}(?![\da-f]))/gi;

const LINE = 76;

/** Where the digits start if the text is meant as hex, else -1. */
function hexStart(text: string, encoding: TextEncoding | undefined): number {
  if (encoding !== undefined && encoding !== "hex" && encoding !== "bytea") return -1;
  return (encoding === "hex" ? HEX : POSTGRES_HEX).exec(text)?.[0].length ?? -1;
}

/** Where they end: before any space, and before the quote that closes SQL's `X'…'`. */
function hexEnd(text: string, start: number): number {
  const { length } = text.trimEnd();
  return Math.max(start > 0 && text[start - 1] === "'" ? length - 1 : length, start);
}

/** Text taken as nothing but digits, so that its size is known before it is read. */
interface Unbroken {
  readonly text: string;
  readonly digits: Digits;
  readonly size: number;
}

/** `undefined` if the text's length or encoding rules that out. */
export function asUnbroken(whole: string, encoding: TextEncoding | undefined): Unbroken | undefined {
  if (encoding === "latin1") return { text: whole, digits: encoding, size: whole.length };
  const start = hexStart(whole, encoding);
  if (start < 0 && encoding !== "base64") return undefined;
  let end = hexEnd(whole, start);
  if (start >= 0) {
    const text = whole.slice(start, end);
    return text.length % 2 ? undefined : { text, digits: "hex", size: text.length / 2 };
  }
  // MySQL, Postgres and MIME wrap base64 in lines.
  let breaks = 0;
  for (let at = LINE; at < end && whole[at] === "\n"; at += LINE + 1) breaks++;
  const text = whole.slice(0, end);
  if ((end - breaks) % 4 === 0 && whole[end - 1] === "=") end -= whole[end - 2] === "=" ? 2 : 1;
  const spare = (6 * (end - breaks)) % 8;
  // The bits of the last digit that fill no byte must be zero.
  if (spare === 6 || BASE64_DIGITS.indexOf(whole[end - 1]) % (1 << spare)) return undefined;
  return { text, digits: "base64", size: (6 * (end - breaks) - spare) / 8 };
}

export function textBytes(
  text: string,
  encoding: TextEncoding | undefined,
  backend: Backend,
  room: (size: number) => Uint8Array,
): Uint8Array {
  const unbroken = asUnbroken(text, encoding);
  if (unbroken?.size) {
    const bytes = room(unbroken.size);
    if (readUnbroken(unbroken.text, unbroken.digits, bytes, backend)) return bytes;
  }
  const start = hexStart(text, encoding);
  if (start >= 0) return readHex(text.slice(0, hexEnd(text, start)).replace(SEPARATOR, " "), start);
  if (encoding === "base64") return readBase64(text);
  if (encoding === "base2") return readBase2(text);
  return readCharacters(text, encoding as TextEncoding);
}

/** Whether a text says by its `\x` that it is hex. */
export function isPostgresHex(text: string): boolean {
  return POSTGRES_HEX.test(text);
}

function badText(text: string, offset: number, encoding: string, fault?: string): BlobError {
  const message = `Not valid ${encoding}: ${fault ?? `found ${describe(text[offset])}`} at character ${offset}.`;
  return new BlobError("BAD_TEXT", message, { offset });
}

function exactly(bytes: Uint8Array, size: number): Uint8Array {
  return size === bytes.length ? bytes : bytes.slice(0, size);
}

function readHex(text: string, start: number): Uint8Array {
  const { bytes, size, held, end } = readDigits(text, start, digitTable(HEX_DIGITS, HEX_DIGITS.toUpperCase()), 4);
  if (end < text.length) throw badText(text, end, "hex");
  if (held > 0) throw badText(text, text.trimEnd().length - 1, "hex", "an odd number of digits ends");
  // A line may wrap anywhere, but a space inside a byte means that zeros were left out: "1 2" is not 0x12.
  let digits = 0;
  for (const { 1: word, 2: gap, index } of text.slice(start).matchAll(/(\S+)(\s*)/g)) {
    digits += word.length;
    if (digits % 2 === 1 && !/[\n\r]/.test(gap))
      throw badText(text, start + index + word.length, "hex", "a space splits a byte");
  }
  return exactly(bytes, size);
}

function readBase64(text: string): Uint8Array {
  const table = digitTable(BASE64_DIGITS, `${BASE64_DIGITS.slice(0, 62)}-_`);
  const { bytes, size, held, end } = readDigits(text, 0, table, 6);
  const padding = text.slice(end).replace(/\s/g, "");
  if (padding !== "" && padding !== "=".repeat(held / 2)) throw badText(text, end, "base64");
  if (held === 6 || bytes[size] > 0) throw badText(text, end, "base64", "it is cut inside a byte");
  return exactly(bytes, size);
}

function readBase2(text: string): Uint8Array {
  const { bytes, size, held, end } = readDigits(text, 0, digitTable("01"), 1);
  if (end < text.length) throw badText(text, end, "base2");
  return exactly(bytes, held > 0 ? size + 1 : size);
}

/** One byte a character. In Postgres's escape form, `\\` is a backslash and `\ooo` any byte, in octal. */
function readCharacters(text: string, encoding: TextEncoding): Uint8Array {
  const escapes = encoding === "bytea";
  const bytes = newBytes(text.length);
  let size = 0;
  for (let at = 0; at < text.length; at++) {
    let code = text.charCodeAt(at);
    if (code > (escapes ? 127 : 255)) throw badText(text, at, encoding);
    if (escapes && code === 92) {
      const octal = text.slice(at + 1, at + 4);
      if (octal[0] === "\\") at++;
      else if (/[0-3][0-7][0-7]/.test(octal)) [code, at] = [Number.parseInt(octal, 8), at + 3];
      else throw badText(text, at, encoding, "a bad escape starts");
    }
    bytes[size++] = code;
  }
  return exactly(bytes, size);
}
