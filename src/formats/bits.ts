// Integers of any width, back to back with no regard for bytes. Three 5-bit values a, b and c:
//
//   "msb"  a4 a3 a2 a1 a0 b4 b3 b2 | b1 b0 c4 c3 c2 c1 c0 ..
//   "lsb"  b2 b1 b0 a4 a3 a2 a1 a0 | .. c4 c3 c2 c1 c0 b4 b3

import { newBytes } from "../core/arrays.js";
import { mistake, oneOf, wholeNumber } from "../core/errors.js";
import type { FormatObject, OwnLayout } from "../core/types.js";
import { UNWRAPPING } from "../engine/wrapping-steps.js";
import { bitField } from "./bit-field.js";
import type { FormatDefinition } from "./definition.js";
import { need, wrongLength } from "./header.js";

type Below<Limit, Found extends number[] = []> = Found["length"] extends Limit
  ? Found[number]
  : Below<Limit, [...Found, Found["length"]]>;

type Bits<Width> = number extends Width
  ? 8 | 16 | 32 | 64
  : Width extends Below<9>
    ? 8
    : Width extends Below<17>
      ? 16
      : Width extends Below<33>
        ? 32
        : 64;

type Sign<Signed> = Signed extends true ? "i" : "u";

/** The options of `bits`. */
export interface BitsOptions {
  /** `"msb"`: the first value is in the highest bits of the first byte. `"lsb"`: in its lowest. */
  order: "msb" | "lsb";
  /** Two's complement. */
  signed?: boolean | undefined;
  /** Bits before the first value. They are written as zeros. */
  skip?: number | undefined;
}

/**
 * A format of integers of 1 to 64 bits, in the smallest array that holds them. Decoding reads every whole value. Under
 * 8 bits, the last byte's padding can look like values, so give `length` where the count is known.
 *
 * @throws {TypeError | RangeError} For a `width` outside 1 to 64, a missing `order`, or a wrong option.
 * @throws {BlobError} In use: `BAD_LENGTH` if a whole byte is left over or the bytes do not fit `length` or `skip`, or
 * `OUT_OF_RANGE` for a value too wide.
 * @example
 * codec(bits(4, { order: "msb" })).decode(Uint8Array.of(0x12, 0x3f)); // → Uint8Array [1, 2, 3, 15]
 */
export function bits<Width extends number, const O extends BitsOptions>(
  width: Width,
  options: O,
): FormatObject<`${"signed" extends keyof O ? Sign<O["signed"]> : "u"}${Bits<Width>}`> & OwnLayout;
export function bits(width: number, options: BitsOptions): unknown {
  if (wholeNumber("width", width, 1) > 64) throw mistake("width", "at most 64", width, RangeError);
  const { order, signed = false, skip = 0, ...others } = options ?? {};
  for (const other in others) oneOf("An option's name", other, ["order", "signed", "skip"]);
  const element = bitField(width, oneOf("order", order, ["msb", "lsb"]), oneOf("signed", signed, [true, false]));
  const start = Math.floor(wholeNumber("skip", skip) / 8);
  const shift = skip % 8;
  const name = `bits(${width}, { order: "${order}"${signed ? ", signed: true" : ""}${skip ? `, skip: ${skip}` : ""} })`;
  const sizeFor = (count: number): number => Math.ceil((skip + count * width) / 8);
  const valueBytes = (count: number): number => Math.ceil(count * element.size);

  const definition: FormatDefinition = {
    kind: "headless",
    name,
    type: element.type,
    element,
    reading: UNWRAPPING,

    read(bytes, { length }) {
      need(name, bytes, sizeFor(0));
      const count = length ?? Math.floor((8 * bytes.length - skip) / width);
      if (bytes.length !== sizeFor(count)) {
        const orOneMore = length === undefined ? `, or ${sizeFor(count + 1)} for ${count + 1}` : "";
        throw wrongLength(name, `${sizeFor(count)} for ${count} values${orOneMore}`, bytes.length);
      }
      const values = shift ? dropBits(bytes.subarray(start), shift, order) : bytes.subarray(start);
      return { element, bytes: values.subarray(0, valueBytes(count)), count, start: shift ? undefined : start };
    },

    write: (count) => ({
      element,
      reading: UNWRAPPING,
      head: start ? newBytes(start) : undefined,
      tail: shift ? newBytes(sizeFor(count) - start - valueBytes(count)) : undefined,
      finish: shift ? (blob) => insertBits(blob.subarray(start), shift, order) : undefined,
    }),
  };
  return definition;
}

/** A copy without the first `shift` bits, so that the kernels can start on a byte. */
function dropBits(bytes: Uint8Array, shift: number, order: string): Uint8Array {
  const moved = newBytes(bytes.length);
  for (let at = 0; at < bytes.length; at++) {
    const next = at + 1 < bytes.length ? bytes[at + 1] : 0;
    moved[at] =
      order === "msb" ? (bytes[at] << shift) | (next >> (8 - shift)) : (bytes[at] >> shift) | (next << (8 - shift));
  }
  return moved;
}

function insertBits(bytes: Uint8Array, shift: number, order: string): void {
  for (let at = 0, before = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    bytes[at] = order === "msb" ? (byte >> shift) | (before << (8 - shift)) : (byte << shift) | (before >> (8 - shift));
    before = byte;
  }
}
