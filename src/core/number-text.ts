// Numbers as the shortest text that reads back to the same value of their type, spelled as JavaScript spells them.
import type { NumberArray } from "./types.js";

/** The most bytes that one number takes, as in -0.0000012345678901234567. */
export const LONGEST_NUMBER = 25;

/** Writes the value at `index` to `target`, from `at`, and returns where the text ends. */
export type NumberWriter = (index: number, target: Uint8Array, at: number) => number;

export function numberWriter(values: NumberArray): NumberWriter {
  if (values instanceof Float32Array) return (index, target, at) => writeSingle(values[index], target, at);
  return (index, target, at) => writeAscii(plainText(values[index]), target, at);
}

function plainText(value: number | bigint): string {
  return Object.is(value, -0) ? "-0" : `${value}`;
}

function writeAscii(text: string, target: Uint8Array, at: number): number {
  for (let place = 0; place < text.length; place++) target[at + place] = text.charCodeAt(place);
  return at + text.length;
}

const SMALLEST_NORMAL = 2 ** -126;
const [MINUS, POINT, ZERO] = [0x2d, 0x2e, 0x30];
/** 10^n is at n + TEN_TO_THE_ZERO. */
const TEN_TO_THE_ZERO = 50;
const TENS = Float64Array.from({ length: 2 * TEN_TO_THE_ZERO }, (_, place) => Number(`1e${place - TEN_TO_THE_ZERO}`));
/** Scaled to nine digits, float64 arithmetic is off by less than this. */
const DOUBT = 1e-6;
const single = new Float32Array(1);
const singleBits = new Int32Array(single.buffer);

/**
 * Scales the value to six digits before the point, and then to more, until the nearest whole number lies within half
 * the gap to the next float32. Six digits always survive a normal float32, so a shorter text is those less their zeros.
 */
function writeSingle(value: number, target: Uint8Array, at: number): number {
  const size = Math.abs(value);
  single[0] = size;
  const twos = (singleBits[0] >> 23) - 127;
  // Left to the slow way: zero, subnormals, NaN and infinities, and powers of two, whose two gaps differ.
  if (twos === -127 || twos === 128 || (singleBits[0] & 0x7fffff) === 0) return writeSlowly(value, target, at);
  singleBits[0]++;
  const halfGap = (single[0] - size) / 2;
  let tens = Math.floor(twos * Math.LOG10E * Math.LN2);
  if (size >= TENS[TEN_TO_THE_ZERO + tens + 1]) tens++;
  for (let count = 6; count <= 9 && halfGap < Infinity; count++) {
    const scale = TENS[TEN_TO_THE_ZERO + count - 1 - tens];
    const digits = Math.floor(size * scale + 0.5);
    const error = Math.abs(digits - size * scale);
    if (error > halfGap * scale + DOUBT) continue;
    if (error > halfGap * scale - DOUBT || error > 0.5 - DOUBT || digits >= TENS[TEN_TO_THE_ZERO + count]) break;
    if (value < 0) target[at] = MINUS;
    return writeDecimal(digits | 0, count, tens, target, value < 0 ? at + 1 : at);
  }
  return writeSlowly(value, target, at);
}

/** Writes d.ddd × 10^tens, where `whole` has `most` digits. */
function writeDecimal(whole: number, most: number, tens: number, target: Uint8Array, start: number): number {
  let digits = whole;
  let count = most;
  for (; digits % 10 === 0; count--) digits = (digits / 10) | 0;
  const hasExponent = tens < -6 || tens > 20;
  /** The digits before the point. It is 0 or less where zeros follow the point. */
  const before = hasExponent ? 1 : tens + 1;
  let at = start;
  if (before <= 0) {
    for (; at < start + 2 - before; at++) target[at] = ZERO;
    target[start + 1] = POINT;
  }
  const hasPoint = before > 0 && before < count;
  for (let place = count - 1; place >= 0; place--) {
    const rest = (digits / 10) | 0;
    target[at + place + (hasPoint && place >= before ? 1 : 0)] = ZERO + digits - 10 * rest;
    digits = rest;
  }
  if (hasPoint) target[at++ + before] = POINT;
  for (at += count; count < before; count++) target[at++] = ZERO;
  return hasExponent ? writeAscii(tens < 0 ? `e${tens}` : `e+${tens}`, target, at) : at;
}

/** This text reads as one float32 directly, and as its neighbour by way of a float64. */
const AMBIGUOUS = 7.038531e-26;

function writeSlowly(value: number, target: Uint8Array, at: number): number {
  if (!Number.isFinite(value) || (Number.isInteger(value) && Math.abs(value) <= 2 ** 24)) {
    return writeAscii(plainText(value), target, at);
  }
  // Floats lie twice as close below a power of two, so the texts that read as one centre a little above it.
  const centre = Number.isInteger(Math.log2(Math.abs(value))) ? value * (1 + 2 ** -26) : value;
  for (let digits = Math.abs(value) < SMALLEST_NORMAL ? 1 : 6; ; digits++) {
    let rounded = Number(value.toPrecision(digits));
    if (centre !== value && Math.fround(rounded) !== value) rounded = Number(centre.toPrecision(digits));
    if (Math.fround(rounded) === value && Math.abs(rounded) !== AMBIGUOUS) return writeAscii(`${rounded}`, target, at);
  }
}

export function numberText(values: NumberArray, index: number): string {
  const bytes = new Uint8Array(LONGEST_NUMBER);
  return String.fromCharCode(...bytes.subarray(0, numberWriter(values)(index, bytes, 0)));
}
