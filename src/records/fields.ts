// A field is either numbers, which the kernels move, or a cell, which becomes one JavaScript value a record.
import { descriptionOf } from "../calls/description.js";
import { ELEMENTS, type Element, integerRange, type Placed } from "../core/elements.js";
import { BlobError, describe, mistake, oneOf, wholeNumber } from "../core/errors.js";
import { DEFAULTS, type Settings } from "../core/options.js";
import type { ArrayField, NumberCodec, PaddingField } from "../core/record-types.js";
import type { Backend, NumberFormat } from "../core/types.js";

export interface Field {
  readonly kind: Placed["kind"];
  /** The source text that makes it. */
  readonly text: string;
  /** Bytes in each record; 0 where `measure` tells. */
  readonly size: number;
  readonly align: number;
  readonly element?: Element;
  /** The options of a field that is a codec, if they change its values. */
  readonly conversion?: Conversion | undefined;
  readonly cell?: Cell;
  /** For a field that varies: its size in the record where it starts at `at`. */
  readonly measure?: (bytes: Uint8Array, at: number) => number;
}

export interface Conversion extends Pick<Settings, "as" | "scaled" | "scale" | "bias"> {
  /** Where the codec has no `overflow`, the call's applies. */
  readonly clamp: boolean | undefined;
}

export interface Cell {
  read(bytes: Uint8Array, at: number, size: number): unknown;
  /** Fewer bytes than the field's size are followed by zeros. */
  write(value: unknown, clamp: boolean): Uint8Array;
}

/** C has no 24-bit type, so programs declare three bytes. */
const alignOf = ({ size }: Element): number => (size === 3 ? 1 : size);

const FIELD_OPTIONS = ["as", "scale", "bias", "overflow"];
const IGNORED_OPTIONS = ["backend", "guard"];

/** For a number format or a codec of one; else `undefined`. `what` names it in errors. */
function numberField(what: string, type: unknown): (Field & { element: Element }) | undefined {
  const codec = descriptionOf(type);
  const element = ELEMENTS.get(codec?.definition.name ?? (type as string));
  if (codec && !element) throw mistake(what, "a codec of a number format, if it is a codec", codec.definition.name);
  if (!element) return undefined;
  const field = {
    kind: "number",
    text: `"${element.name}"`,
    size: element.size,
    align: alignOf(element),
    element,
  } as const;
  const given = codec?.given.filter(([name]) => !IGNORED_OPTIONS.includes(name)) ?? [];
  const [refused] = given.find(([name]) => !FIELD_OPTIONS.includes(name)) ?? [];
  if (refused) throw new TypeError(`${what} is a codec with the option ${refused}, which cannot apply to a field.`);
  if (!codec || given.length === 0) return field;
  const { as, scaled, scale, bias, clamp } = codec.settings;
  const conversion = {
    as,
    scaled,
    scale,
    bias,
    clamp: given.some(([name]) => name === "overflow") ? clamp : undefined,
  };
  const options = given.map(([name, value]) => `${name}: ${describe(value)}`).join(", ");
  return { ...field, text: `codec(${field.text}, { ${options} })`, conversion };
}

/**
 * A record's field of `length` numbers, such as `float xyz[3]`. It decodes to a `Column` with one row a record. With a
 * codec as `format`, the numbers are converted and scaled as by that codec.
 *
 * @throws {TypeError | RangeError} If `format` is no number format or codec of one, or `length` is no whole number of at
 * least 1.
 * @throws {BlobError} In use: `BAD_LENGTH` for encoding a row of another length.
 * @example
 * const pixel = record({ rgb: array("u8", 3) }, { layout: "c" });
 * codec(pixel).decode(Uint8Array.of(1, 2, 3, 4, 5, 6)).rgb.at(1); // → Uint8Array [4, 5, 6]
 */
export function array<F extends NumberFormat | NumberCodec>(format: F, length: number): ArrayField<F> {
  if (!descriptionOf(format)) oneOf("An array's format", format, [...ELEMENTS.keys()]);
  const number = numberField("An array's format", format) as Field;
  const size = number.size * wholeNumber("An array's length", length, 1);
  const field: Field & ArrayField<F> = {
    ...number,
    kind: "array",
    text: `array(${number.text}, ${length})`,
    format,
    size,
  };
  return field;
}

/**
 * A record's field of `size` bytes that are skipped when read, and written as zeros.
 *
 * @throws {TypeError | RangeError} If `size` is no whole number of at least 0.
 * @example
 * const entry = record({ id: "u8", reserved: padding(2) }, { layout: "packed" });
 * codec(entry).encode({ id: [7] }); // → <Buffer 07 00 00>
 */
export function padding(size: number): PaddingField {
  const field: Field & PaddingField = {
    kind: "padding",
    text: `padding(${size})`,
    size: wholeNumber("The padding's size", size),
    align: 1,
  };
  return field;
}

const FLAGS = [Uint8Array.of(0), Uint8Array.of(1)];

const BOOLEAN: Cell = {
  read(bytes, at) {
    if (bytes[at] <= 1) return bytes[at] === 1;
    throw new BlobError("OUT_OF_RANGE", `A bool is 0 or 1, not ${bytes[at]}. Check the layout, or read it as u8.`, {
      offset: at,
    });
  },
  write(value) {
    if (typeof value === "boolean") return FLAGS[Number(value)];
    throw new BlobError("BAD_INPUT", `Expected true or false; got ${describe(value)}.`);
  },
};

/** `__int128` aligns to 16 bytes. Wider integers are arrays of 64-bit words, as `_BitInt` is, and align to 8. */
function wideField(name: string, signed: boolean, bits: number, littleEndian: boolean): Field {
  const size = bits / 8;
  const { lowest, end } = integerRange(bits, signed);
  /** Where the nth most significant four bytes lie. */
  const wordAt = (word: number): number => (littleEndian ? size - 4 - 4 * word : 4 * word);
  const byteAt = (word: number, byte: number): number => wordAt(word) + (littleEndian ? 3 - byte : byte);
  const cell: Cell = {
    read(bytes, at) {
      let value = 0n;
      for (let word = 0; word < size / 4; word++) {
        let part = 0;
        for (let byte = 0; byte < 4; byte++) part = 256 * part + bytes[at + byteAt(word, byte)];
        value = (value << 32n) | BigInt(part);
      }
      return signed ? BigInt.asIntN(bits, value) : value;
    },
    write(value, clamp) {
      if (typeof value !== "bigint" && typeof value !== "number") {
        throw new BlobError("BAD_INPUT", `Expected a bigint; got ${describe(value)}.`);
      }
      const outside = value < lowest || value >= end;
      if ((outside && !clamp) || (typeof value === "number" && Math.floor(value) !== value)) {
        throw new BlobError("OUT_OF_RANGE", `${value} is not a whole number within the range of ${name}.`);
      }
      const held = !outside ? BigInt(value) : value < 0 ? BigInt(lowest) : BigInt(end) - 1n;
      const bytes = new Uint8Array(size);
      for (let word = 0; word < size / 4; word++) {
        const part = Number(BigInt.asUintN(32, held >> BigInt(bits - 32 - 32 * word)));
        for (let byte = 0; byte < 4; byte++) bytes[byteAt(word, byte)] = part >> (24 - 8 * byte);
      }
      return bytes;
    },
  };
  return { kind: "wide", text: `"${name}"`, size, align: bits === 128 ? 16 : 8, cell };
}

/** The options that a field of numbers is decoded and encoded with, in a call with this backend and `overflow`. */
export function settingsOf({ conversion }: Field, backend: Backend, clamp = false): Settings {
  return { ...DEFAULTS, ...conversion, backend, clamp: conversion?.clamp ?? clamp };
}

/** The field behind a public field type. */
export function fieldOf(name: string, type: unknown): Field {
  if (typeof (type as Field | undefined)?.align === "number") return type as Field;
  if (type === "bool") return { kind: "bool", text: '"bool"', size: 1, align: 1, cell: BOOLEAN };
  const number = numberField(`Field ${name}`, type);
  if (number) return number;
  const wide = typeof type === "string" && /^([ui])(128|256)(le|be)$/.exec(type);
  if (wide) return wideField(wide[0], wide[1] === "i", Number(wide[2]), wide[3] === "le");
  const others =
    "a codec of one of those, u128, i128, u256 or i256 with le or be, bool, array(), padding(), text(), cstring() or prefixedText()";
  throw mistake(`Field ${name}`, `one of ${[...ELEMENTS.keys()].join(", ")}, ${others}`, type);
}
