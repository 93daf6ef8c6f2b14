// The three ways in which C programs store a string. All are UTF-8, and sizes are in bytes.

import { BlobError, wholeNumber } from "../core/errors.js";
import type { FixedTextField, TextField } from "../core/record-types.js";
import type { IntegerFormat } from "../core/types.js";
import { readUtf8, writeUtf8 } from "../core/unicode.js";
import { readCount } from "../formats/header.js";
import { integerElement, writeCount } from "../formats/integer.js";
import type { Cell, Field } from "./fields.js";

function textField(
  text: string,
  size: number,
  cell: Cell,
  measure?: Field["measure"],
): TextField & { readonly size: number } {
  const field: Field & TextField = { kind: "text", text, size, align: 1, cell, measure };
  return field;
}

function within(room: number, bytes: Uint8Array): Uint8Array {
  if (bytes.length <= room) return bytes;
  throw new BlobError("OUT_OF_RANGE", `The text takes ${bytes.length} bytes of UTF-8, but there is room for ${room}.`);
}

/**
 * A record's field of UTF-8 in `size` bytes, as `char name[size]` is. The text ends at the first NUL, or fills the
 * field.
 *
 * @throws {TypeError | RangeError} If `size` is no whole number of at least 1.
 * @throws {BlobError} In use: `BAD_TEXT` for bad UTF-8 or for encoding a NUL, or `OUT_OF_RANGE` for a text that does
 * not fit.
 * @example
 * const entry = record({ id: "u8", name: text(3) }, { layout: "packed" });
 * codec(entry).decode(Uint8Array.of(7, 104, 105, 0)).name; // → ["hi"]
 */
export function text(size: number): FixedTextField {
  return textField(`text(${size})`, wholeNumber("The text's size", size, 1), {
    read(bytes, at) {
      let end = at;
      while (end < at + size && bytes[end] !== 0) end++;
      return readUtf8(bytes, at, end);
    },
    write: (value) => within(size, writeUtf8(value, true)),
  });
}

/**
 * A record's field of UTF-8 that ends in a NUL. Its length varies, so it needs `layout: "packed"`, and `decodeRecords`
 * or `encodeRecords`.
 *
 * @throws {BlobError} Only in use: `BAD_LENGTH` if the NUL is missing, or `BAD_TEXT` for bad UTF-8 or for encoding a
 * NUL.
 * @example
 * const entry = record({ id: "u8", name: cstring() }, { layout: "packed" });
 * decodeRecords(Uint8Array.of(7, 104, 105, 0), entry).name; // → ["hi"]
 */
export function cstring(): TextField {
  const cell: Cell = {
    read: (bytes, at, size) => readUtf8(bytes, at, at + size - 1),
    write: (value) => framed(writeUtf8(value, true), 0, 1),
  };
  return textField("cstring()", 0, cell, (bytes, at) => {
    const end = bytes.indexOf(0, at);
    if (end < 0) throw new BlobError("BAD_LENGTH", "The blob ends before the text's NUL terminator.", { offset: at });
    return end + 1 - at;
  });
}

/**
 * A record's field of UTF-8 that follows its size in bytes, stored in the integer `format`. Its length varies, so it
 * needs `layout: "packed"`, and `decodeRecords` or `encodeRecords`.
 *
 * @throws {TypeError} If `format` is no integer format.
 * @throws {BlobError} In use: `BAD_LENGTH` for a truncated text, `BAD_TEXT` for bad UTF-8, or `OUT_OF_RANGE` for a text
 * too long for `format`.
 * @example
 * const entry = record({ id: "u8", name: prefixedText("u8") }, { layout: "packed" });
 * decodeRecords(Uint8Array.of(7, 2, 104, 105), entry).name; // → ["hi"]
 */
export function prefixedText(format: IntegerFormat): TextField {
  const prefix = integerElement("The prefix's format", format);
  const { size: width, end } = prefix;
  const cell: Cell = {
    read: (bytes, at, size) => readUtf8(bytes, at + width, at + size),
    write(value) {
      const content = within(end - 1, writeUtf8(value, false));
      return writeCount(framed(content, width, 0), content.length, prefix);
    },
  };
  return textField(`prefixedText("${format}")`, 0, cell, (bytes, at) => {
    const left = bytes.length - at - width;
    if (left < 0) throw new BlobError("BAD_LENGTH", "The blob ends inside the text's length prefix.", { offset: at });
    const claimed = readCount(bytes, at, prefix);
    if (claimed < end && claimed <= left) return width + claimed;
    const fault = claimed < end ? `claims ${claimed} bytes, but ${left} are left` : "is negative or far too large";
    throw new BlobError("BAD_LENGTH", `The text's length prefix ${fault}.`, { offset: at });
  });
}

function framed(content: Uint8Array, before: number, after: number): Uint8Array {
  const bytes = new Uint8Array(before + content.length + after);
  bytes.set(content, before);
  return bytes;
}
