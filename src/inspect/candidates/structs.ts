// Finds rows that are nothing but structs of one size. Repetition alone says nothing, since an image's rows and
// interleaved channels repeat too. One field must be sure of its type, and another must be of some other type.
import { dataViewOf, totalSize } from "../../core/arrays.js";
import { BYTE, type Element, elementOf } from "../../core/elements.js";
import type { ByteOrder, NumberType } from "../../core/types.js";
import { Lengths } from "../sampling/lengths.js";
import { spread } from "../sampling/runs.js";
import type { Rows } from "../sampling/sample.js";
import { WIDE_FLOATS } from "../scoring/floats.js";
import { rankNumbers } from "../scoring/numbers.js";
import { Lanes } from "./lanes.js";

export interface Struct {
  readonly size: number;
  /** The text of a record that accounts for every byte, and the chance that it is right. */
  readonly guess?: { readonly format: string; readonly confidence: number } | undefined;
}

interface Field {
  readonly offset: number;
  readonly element: Element;
}

const ORDERS = ["le", "be"] as const;
const inBothOrders = (types: readonly NumberType[]): Element[] =>
  types.flatMap((type) => ORDERS.map((order) => elementOf(type, order)));
const WIDE_CHANNELS = inBothOrders(["f32", "f64", "i64"]);
const NARROW_CHANNELS = inBothOrders(["i16", "i24", "i32"]);
const LARGEST = 8192;
/** A larger record may be the row of an image, and a longer row is more likely one array with a header. */
const SMALL = 64;
/** 256 channels of 16 bits, and a few fields. */
const LARGEST_FRAME = 528;
const FEWEST_RECORDS = 16;
/** The bytes never settle a struct's fields: two 16-bit numbers and a float32 can look just like one float64. */
const UNSETTLED = 0.45;

const packed = (fields: readonly string[]): string => `record({ ${fields.join(", ")} }, { layout: "packed" })`;

/** `fewest` is the number of records that an average row must hold. */
export function findStruct(contents: Rows, fewest: number): Struct | undefined {
  const vectors = countedVectors(contents);
  if (vectors) return vectors;
  const { rows, lengths } = contents;
  const bytes = totalSize(rows);
  let best: (Struct & { floats: number }) | undefined;
  for (let size = 5; size <= Math.min(LARGEST, bytes / FEWEST_RECORDS); size++) {
    if (!lengths.fit(size) || bytes < (size > SMALL ? 2 : fewest) * size * rows.length) continue;
    const lanes = new Lanes(rows, size);
    if (!lanes.isPeriod() || WIDE_CHANNELS.some((element) => mayBeChannels(lanes, element))) continue;
    // Floats are nearly as likely in the other byte order, if they are read three bytes along.
    const [found] = ORDERS.flatMap((order) => structIn(lanes, order) ?? []).sort(
      (a, b) => b.floats - a.floats || Number(!a.guess) - Number(!b.guess),
    );
    if (found?.floats === 0 && !best) return found;
    // A multiple of the size finds no more floats. A part of it finds fewer, as its lanes mix several fields.
    if (found && (!best || found.floats > best.floats + 0.15)) best = found;
  }
  return best;
}

/** Whether what reads as 16-bit channels reads as well as structs with a 32-bit time or index among them. */
export function mayHoldCounter({ rows, lengths }: Rows, order: ByteOrder): boolean {
  for (let size = 6; size <= Math.min(LARGEST_FRAME, totalSize(rows) / FEWEST_RECORDS); size += 2) {
    if (!lengths.fit(size)) continue;
    const lanes = new Lanes(rows, size);
    if (offsetsIn(lanes, 2).some((offset) => offset + 4 <= size && lanes.rises(offset, order))) return true;
  }
  return false;
}

const offsetsIn = ({ size }: Lanes, step: number): number[] =>
  Array.from({ length: Math.floor(size / step) }, (_, index) => index * step);

/** Where the low and the high half of eight bytes lie. */
const halvesAt = (at: number, order: ByteOrder): number[] => (order === "le" ? [at, at + 4] : [at + 4, at]);

/** Whether eight bytes are a float32 and one more field, which together make a likely float64. */
function isPair(lanes: Lanes, offset: number, order: ByteOrder): boolean {
  const single = elementOf("f32", order);
  const [low, high] = halvesAt(offset, order);
  // A double that hardly changes has a steady low half too.
  if (lanes.isFloat(low, single)) return !lanes.isSteady(high, order);
  return lanes.isSmallInteger(low, order) && lanes.isFloat(high, single) && lanes.isFull(high, single);
}

/** Whether every lane may be of this one type. */
function mayBeChannels(lanes: Lanes, element: Element): boolean {
  const { size, order, float } = element;
  const fits = (at: number): boolean => {
    if (float) return !lanes.isNoFloat(at, element) && !(size === 8 && isPair(lanes, at, order));
    if (size < 8) return size === 4 ? lanes.isBelowFloats(at, order) : lanes.span(at, element) < 0.5;
    const [low, high] = halvesAt(at, order);
    // The low half of a 64-bit time can stay among likely floats for days.
    return (
      lanes.isBelowFloats(high, order) &&
      (lanes.isSteady(high, order) ||
        (lanes.isSmallInteger(high, order) && !lanes.isFloat(low, elementOf("f32", order))))
    );
  };
  return lanes.size % size === 0 && offsetsIn(lanes, size).every(fits);
}

/** Narrow integers side by side make likely floats too, but a float's low bytes take all values. */
function hasNoisyDigits(lanes: Lanes, { offset, element }: Field): boolean {
  const spans = Array.from({ length: element.size }, (_, at) => lanes.span(offset + at, BYTE));
  return spans.filter((span) => span > 0.6).length >= element.size / 4 + 1;
}

/** `floats` is the share of the record that is floats. */
function structIn(lanes: Lanes, order: ByteOrder): (Struct & { floats: number }) | undefined {
  const { size } = lanes;
  const [single, double, word] = [elementOf("f32", order), elementOf("f64", order), elementOf("i32", order)];
  const fields: Field[] = [];
  for (let offset = 0; offset < size; ) {
    const isDouble = lanes.isFloat(offset, double) && !isPair(lanes, offset, order);
    const element = isDouble ? double : lanes.isFloat(offset, single) ? single : undefined;
    if (element) fields.push({ offset, element });
    offset += element?.size ?? 1;
  }
  const isSure =
    fields.some(({ offset, element }) => element === double && offset % 4 === 0 && lanes.isNearOne(offset, double)) ||
    (fields.some((field) => hasNoisyDigits(lanes, field)) &&
      !NARROW_CHANNELS.some((element) => mayBeChannels(lanes, element)));
  const floats = isSure ? fields.reduce((sum, { element }) => sum + element.size, 0) / size : 0;
  if (size > SMALL) {
    const kinds = WIDE_FLOATS.filter((kind) => fields.some(({ element }) => element.size === kind.size));
    const fades = kinds.some((element) => offsetsIn(lanes, element.size).some((at) => lanes.fades(at, element)));
    return floats > 0.5 && !fades ? { size, floats } : undefined;
  }
  if (floats > 0) return { size, floats, guess: guessFields(lanes, fields, word) };
  // Among integers, only a time or an index shows its width.
  const isNarrower = size % 4 === 2 || offsetsIn(lanes, 4).some((offset) => lanes.isSeveralNumbers(offset, word));
  const isLogged = isNarrower && size >= 6 && lanes.isCounter(0, order) && !lanes.isSeveralNumbers(0, word);
  return isLogged ? { size, floats } : undefined;
}

/** Nothing, unless all that lies between the floats is small integers. */
function guessFields(lanes: Lanes, floats: readonly Field[], word: Element): Struct["guess"] {
  const fields: string[] = [];
  for (let offset = 0; offset < lanes.size; ) {
    const element = floats.find((field) => field.offset === offset)?.element ?? word;
    const overlaps = floats.some((field) => field.offset > offset && field.offset < offset + element.size);
    if (element === word && (overlaps || !lanes.isSmallInteger(offset, word.order))) return undefined;
    fields.push(`at${offset}: "${element.name}"`);
    offset += element.size;
  }
  return { format: packed(fields), confidence: UNSETTLED };
}

/** int32 count | that many values | the same count | … */
function countedVectors({ rows, lengths }: Rows): Struct | undefined {
  if (lengths.shortest < 8) return undefined;
  for (const order of ORDERS) {
    const wordAt = (record: Uint8Array, at: number): number => dataViewOf(record).getInt32(at, order === "le");
    const count = wordAt(rows[0], 0);
    for (const unit of [1, 2, 4, 8]) {
      const size = 4 + count * unit;
      if (count < 2 || size < 8 || !lengths.fit(size) || totalSize(rows) < 2 * size * rows.length) continue;
      const records = rows.flatMap((row) =>
        [0, 1, ...spread(row.length / size, 31, (index) => index)]
          .map((index) => row.subarray(index * size, (index + 1) * size))
          .filter(({ length }) => length > 0),
      );
      if (!records.every((record) => wordAt(record, 0) === count)) continue;
      // An array of one small constant, or a short pattern, has its count everywhere.
      const isCommon = records.filter((record) => wordAt(record, 4) === count).length > records.length / 2;
      const vectors = records.map((record) => record.subarray(4));
      if (isCommon || vectors.every((vector) => vector.every((byte, at) => byte === vectors[0][at]))) continue;
      if (count < 8 && totalSize(rows) < 4 * size) continue;
      const [{ element, share }] = rankNumbers(vectors, Lengths.of(vectors), (other) => other === unit, unit);
      const format = packed([`count: "i32${order}"`, `values: array("${element.name}", ${count})`]);
      return { size, guess: { format, confidence: share * (element.float && unit >= 4 ? 0.95 : UNSETTLED) } };
    }
  }
  return undefined;
}
