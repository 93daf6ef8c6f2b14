// Rows cut into records of one size. A lane is what the records hold at one offset.
//
//   record 0   01 00 00 00 | 9a 99 99 3f
//   record 1   02 00 00 00 | 66 66 26 40
//              a small int | a float: its top byte varies least
import { dataViewOf, joinBytes } from "../../core/arrays.js";
import { type Element, elementOf } from "../../core/elements.js";
import type { ByteOrder } from "../../core/types.js";
import { quantile, spread } from "../sampling/runs.js";
import { exponentOf } from "../scoring/description.js";
import { lookAt } from "../scoring/floats.js";

/** Neighbours are taken together, so that the sample cannot fall in step with a longer record. */
const RUN_RECORDS = 16;
const RUNS = 6;
const COMPARED_BYTES = 8192;
/** The exponents of everyday measurements. */
const LOWEST = -40;
const HIGHEST = 44;

const stepsOf = (words: readonly number[]): number[] => words.slice(1).map((word, index) => word - words[index]);
const isSmallRise = (step: number): boolean => step > 0 && step < 2 ** 15;

export class Lanes {
  readonly count: number;
  private readonly bytes: Uint8Array;
  private readonly view: DataView;
  private readonly varieties: number[] = [];

  constructor(
    rows: readonly Uint8Array[],
    readonly size: number,
  ) {
    const length = RUN_RECORDS * size;
    const runs = rows.flatMap((row) =>
      spread(Math.ceil(row.length / length), RUNS, (index) => row.subarray(index * length, (index + 1) * length)),
    );
    const wanted = Math.ceil(
      (RUNS * length) /
        (quantile(
          runs.map((run) => run.length),
          0.5,
        ) || length),
    );
    this.bytes = joinBytes(spread(runs.length, wanted, (index) => runs[index]));
    this.view = dataViewOf(this.bytes);
    this.count = this.bytes.length / size;
  }

  /** The share of the records that pass, given where the lane lies in each. */
  private share(offset: number, passes: (at: number) => boolean): number {
    let found = 0;
    for (let at = offset; at < this.bytes.length; at += this.size) if (passes(at)) found++;
    return found / this.count;
  }

  private all(offset: number, passes: (at: number) => boolean): boolean {
    for (let at = offset; at < this.bytes.length; at += this.size) if (!passes(at)) return false;
    return true;
  }

  private variety(offset: number): number {
    if (this.varieties[offset] === undefined) {
      const seen = new Uint8Array(256);
      this.varieties[offset] = Math.round(this.count * this.share(offset, (at) => seen[this.bytes[at]]++ === 0));
    }
    return this.varieties[offset];
  }

  /** How many different values each byte of a number takes, from its top byte down. */
  private profile(offset: number, { size, order }: Element): number[] {
    return Array.from({ length: size }, (_, rank) => this.variety(offset + (order === "le" ? size - 1 - rank : rank)));
  }

  private floatAt(at: number, { size, order }: Element): number {
    return size === 4 ? this.view.getFloat32(at, order === "le") : this.view.getFloat64(at, order === "le");
  }

  private isEveryday(at: number, element: Element): boolean {
    const exponent = exponentOf(this.floatAt(at, element));
    return exponent >= LOWEST && exponent <= HIGHEST;
  }

  /** Whether the bytes repeat at this size: not at that of a narrow number, and not better after several records. */
  isPeriod(): boolean {
    const { bytes, size } = this;
    const likeness = (distance: number): number => {
      const end = Math.min(bytes.length - distance, COMPARED_BYTES);
      let alike = 0;
      for (let at = 0; at < end; at++) if ((bytes[at] ^ bytes[at + distance]) < 16) alike++;
      return alike / end;
    };
    const own = likeness(size);
    const chance = Math.max(0.04, 1.5 / Math.sqrt(bytes.length));
    if ([2, 3].some((distance) => size % distance === 0 && likeness(distance) > own - chance)) return false;
    // The low byte of a counter has a period of its own.
    return [2, 3, 4].every((records) => likeness(records * size) < own + Math.max(0.06, 1 / size));
  }

  /** A number's bytes vary more and more from its top down, until its digits end. A steady byte between is a second number's top. */
  isSeveralNumbers(offset: number, element: Element): boolean {
    const profile = this.profile(offset, element);
    return profile.some((variety, rank) => {
      const beside = Math.min(Math.max(...profile.slice(0, rank)), Math.max(...profile.slice(rank + 1)));
      return beside >= 8 && beside > 2 * variety;
    });
  }

  /** Whether the lane is floats that vary as measurements do. */
  isFloat(offset: number, element: Element): boolean {
    if (offset + element.size > this.size) return false;
    if (!this.all(offset, (at) => lookAt(this.view, at, element) !== "wild")) return false;
    if (this.share(offset, (at) => this.isEveryday(at, element)) < 0.75) return false;
    const [top, ...lower] = this.profile(offset, element);
    const lowest = offset + (element.order === "le" ? 0 : element.size - 1);
    // Digits that have ended are zeros.
    if (this.variety(lowest) === 1 && this.bytes[lowest] !== 0) return false;
    return Math.max(...lower) >= Math.max(6, 1.5 * top) && !this.isSeveralNumbers(offset, element);
  }

  /** Whether all floats in the lane lie between 2^-10 and 2^20. Few other bytes make such a float64. */
  isNearOne(offset: number, element: Element): boolean {
    return this.all(offset, (at) => Math.abs(exponentOf(this.floatAt(at, element)) - 5) <= 15);
  }

  /** Whether the lane is no floats, and no mixture of floats with something else. A constant fill value is a float. */
  isNoFloat(offset: number, element: Element): boolean {
    if (this.share(offset, (at) => this.isEveryday(at, element)) > 0.45) return false;
    if (this.share(offset, (at) => lookAt(this.view, at, element) === "wild") < 0.4) return false;
    const first = this.floatAt(offset, element);
    return exponentOf(first) < -126 || !this.all(offset, (at) => Object.is(this.floatAt(at, element), first));
  }

  /** Whether floats fade towards zero in the lane, as they do at the edge of an image. */
  fades(offset: number, element: Element): boolean {
    const isFaint = (at: number): boolean =>
      lookAt(this.view, at, element) === "usual" && !this.isEveryday(at, element);
    return this.share(offset, isFaint) > 0.8;
  }

  /** Whether the lowest byte of a number is in use. */
  isFull(offset: number, element: Element): boolean {
    return (this.profile(offset, element).at(-1) as number) > 2;
  }

  private words(offset: number, order: ByteOrder): number[] {
    return Array.from({ length: this.count }, (_, index) =>
      this.view.getInt32(index * this.size + offset, order === "le"),
    );
  }

  /** Whether the lane is 32-bit ids or counts. */
  isSmallInteger(offset: number, order: ByteOrder): boolean {
    if (offset + 4 > this.size || this.isSeveralNumbers(offset, elementOf("i32", order))) return false;
    const words = this.words(offset, order);
    return words.every((word) => Math.abs(word) < 2 ** 23) && words.filter(Boolean).length > this.count / 2;
  }

  /** Whether the lane hardly changes, as the high half of a 64-bit integer does. */
  isSteady(offset: number, order: ByteOrder): boolean {
    return new Set(this.words(offset, order)).size <= 2;
  }

  /** Whether the lane, read as 32 bits, mostly rises in small steps. */
  rises(offset: number, order: ByteOrder): boolean {
    const steps = stepsOf(this.words(offset, order));
    return steps.filter(isSmallRise).length > 0.85 * steps.length;
  }

  /** Whether the lane is surely a 32-bit time or index. */
  isCounter(offset: number, order: ByteOrder): boolean {
    const words = this.words(offset, order);
    const steps = stepsOf(words);
    const carries = steps.filter((_, index) => words[index] >> 16 !== words[index + 1] >> 16);
    // A 16-bit counter beside a slow channel rises too, but it carries nothing into that.
    const isWide = carries.some(isSmallRise) || (carries.length > 0 && steps.every((step) => step > 0));
    return isWide && this.rises(offset, order);
  }

  /** The share of their type's range that integers of up to three bytes span, with the sign that makes it less. */
  span(offset: number, { size, order }: Element): number {
    const end = size === 1 ? 2 ** 8 : 2 ** 16;
    const values = Array.from({ length: this.count }, (_, index) => {
      const at = index * this.size + offset;
      return size === 1 ? this.bytes[at] : this.view.getUint16(order === "le" ? at + size - 2 : at, order === "le");
    });
    const spans = [values, values.map((value) => value ^ (end / 2))].map((all) => Math.max(...all) - Math.min(...all));
    return Math.min(...spans) / end;
  }

  /** Whether the lane is 32-bit integers too small to be everyday floats. */
  isBelowFloats(offset: number, order: ByteOrder): boolean {
    return this.words(offset, order).every((word) => Math.abs(word) < 2 ** 29);
  }
}
