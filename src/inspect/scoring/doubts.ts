// The chance that rows are an array of numbers at all, and not structs, an index or a serialized object.
// Such bytes have a best reading too. Each check below is one way in which they give themselves away.
import { joinBytes, latin1 } from "../../core/arrays.js";
import { type Element, elementOf } from "../../core/elements.js";
import { Lengths } from "../sampling/lengths.js";
import { quantile, runsOf, valuesOf } from "../sampling/runs.js";
import { FEWEST_ROWS, sharedEnds } from "../sampling/shared-ends.js";
import { classBits, exponentOf, isOrdinary } from "./description.js";
import { countLooks } from "./floats.js";
import { type Reading, rankNumbers } from "./numbers.js";
import { hasOddStart } from "./starts.js";

/** The checks that are cheap look at more bytes than the ranking does. */
const WIDE_SAMPLE = 48 * 1024;
/** A multiple of every value's size. */
const END_BYTES = 240;
/** The starts of this many rows are compared with what follows them. */
const START_ROWS = 7;
/** Fewer bytes do not show their own format. */
const SHORTEST_PART = 512;
/** What is left after a sign that arrays show too, and after one that they seldom do. */
const DOUBTFUL = 0.75;
export const UNLIKELY = 0.4;
/** What is left after a sign that small structs show as often as channels do. */
export const EVEN = 0.5;

/** `rows` are nothing but values, and `reading` is their best. */
export function chanceOfArray(rows: readonly Uint8Array[], lengths: Lengths, reading: Reading): number {
  const { element, values } = reading;
  const ordinary = values.filter(isOrdinary);
  // A repeated value says little more than it did the first time.
  const evidence = new Set(ordinary).size + Math.log2(Math.max(1, ordinary.length));
  const wideFloat = element.float && element.size >= 4;
  const chance = wideFloat ? chanceOfFloats(rows, element) : chanceOfNarrow(rows, lengths, reading);
  const some = rows.slice(0, START_ROWS);
  const isHeaded = some.filter((row) => hasOddStart(row, element)).length > some.length / 2;
  const ends = isHeaded ? UNLIKELY : hasOddEnds(rows, element) ? DOUBTFUL : 1;
  return chance * (1 - Math.exp(-evidence / 7)) * ends;
}

function chanceOfFloats(rows: readonly Uint8Array[], element: Element): number {
  const runs = runsOf(rows, WIDE_SAMPLE);
  const ends = rows.flatMap((row) => [row.subarray(0, END_BYTES), row.subarray(-END_BYTES)]);
  const { usual, wild } = countLooks([...runs, ...ends], element);
  // One wild value may be a fill value, but it may as well be a count between two parts.
  if (wild > 0) return 0.05 + 0.6 * Math.exp((-30 * wild) / (usual + wild));
  const bytes = joinBytes(runs);
  if (holdsNarrowerFloats(bytes, element)) return UNLIKELY;
  return element.size === 4 && hasEmptyHalves(valuesOf(bytes, element)) ? DOUBTFUL : 0.99;
}

/** A float's low half is noise, which makes a float32 or bfloat16 of an everyday size one time in six. */
function holdsNarrowerFloats(bytes: Uint8Array, { size, order }: Element): boolean {
  const both = valuesOf(bytes, elementOf(size === 8 ? "f32" : "bf16", order));
  const halves = new Set(everyNth(both.subarray(0, 2048), order === "le" ? 0 : 1, 2));
  const everyday = [...halves].filter((half) => Math.abs(exponentOf(half)) <= 21).length;
  return everyday > halves.size / 5 + 1.5 * Math.sqrt(halves.size);
}

/** Whether every second value is zero, as one half of a 64-bit number is. */
function hasEmptyHalves(values: Float64Array): boolean {
  return [0, 1].some((first) => everyNth(values, first, 2).every((value) => value === 0));
}

/** Any bytes are valid as integers or 16-bit floats, so these are never as certain as wide floats. */
function chanceOfNarrow(rows: readonly Uint8Array[], lengths: Lengths, { element, score, values }: Reading): number {
  const bytes = joinBytes(runsOf(rows));
  let chance = (element.size === 1 ? 0.7 : element.float ? 0.78 : 0.92) * (1 - Math.exp(-2 * score));
  // Rows of any length at all are mostly encoded or serialized data, and short ones of one length are mostly structs.
  if (lengths.step === 1) chance *= UNLIKELY;
  if (lengths.step === 0 && lengths.shortest <= 64) chance *= DOUBTFUL;
  if (hasWords(bytes)) chance *= UNLIKELY;
  if (savedByPosition(bytes) > 1.1 * score + 0.1) chance *= element.size === 1 ? DOUBTFUL : UNLIKELY;
  if (rows.length < FEWEST_ROWS && hasUnlikeParts(rows, element)) chance *= UNLIKELY;
  if (hasUnlikeFields(values)) chance *= EVEN;
  if (element.size > 1 && !element.float && hasGap(values)) chance *= UNLIKELY;
  // Integers in this range are also positive 16-bit floats of an everyday size.
  if (element.size === 2 && !element.float && values.every((value) => value > 0x1400 && value < 0x6400))
    chance *= DOUBTFUL;
  return chance;
}

/** Whether stretches of a file are best read in other ways than the whole, as the sections of a font or a program are. */
function hasUnlikeParts(rows: readonly Uint8Array[], { size }: Element): boolean {
  const lengths = Lengths.of(rows);
  // Silence reads alike in every format.
  const parts = runsOf(rows).filter((run) => run.length >= SHORTEST_PART && new Set(run).size > 2);
  const unlike = parts.filter(
    (part) => rankNumbers([part], lengths, (width) => lengths.fit(width))[0].element.size !== size,
  );
  return parts.length >= 4 && unlike.length >= parts.length / 4;
}

function hasWords(bytes: Uint8Array): boolean {
  // In UTF-16, a zero goes with each letter.
  const words =
    latin1(bytes)
      .replace(/([a-z_ ])\0/gi, "$1")
      .match(/[a-z_ ]{6,}/gi) ?? [];
  return words.filter((word) => new Set(word).size > 4).join("").length > bytes.length / 40;
}

const everyNth = (values: ArrayLike<number>, first: number, step: number): Float64Array => {
  const lane = new Float64Array(Math.max(0, Math.ceil((values.length - first) / step)));
  for (let at = 0; at < lane.length; at++) lane[at] = values[first + at * step];
  return lane;
};

/** Bits a byte that are saved by knowing only which bytes are common at each place of a record. */
function savedByPosition(bytes: Uint8Array): number {
  const costs = [1, 8, 12, 20, 24, 32].map((size) => {
    let bits = 0;
    for (let place = 0; place < size; place++) bits += classBits(everyNth(bytes, place, size), 8);
    return bits;
  });
  return 8 - Math.min(...costs) / bytes.length;
}

/** Whether every second to eighth value is of another size than its neighbours, as the fields of a struct are. */
function hasUnlikeFields(values: Float64Array): boolean {
  const widths = values.map((value) => (isOrdinary(value) ? Math.max(-24, exponentOf(value)) + 1 : 0));
  return [2, 3, 4, 5, 6, 7, 8].some((fields) => {
    const means = Array.from({ length: fields }, (_, field) => {
      const lane = everyNth(widths, field, fields);
      return lane.reduce((sum, width) => sum + width, 0) / lane.length;
    });
    return values.length >= 4 * fields && Math.max(...means) - Math.min(...means) > 4;
  });
}

/** Whether the values fall in groups of far different sizes, as ids, counts and flags do. */
function hasGap(values: Float64Array): boolean {
  const exponents = values.filter(isOrdinary).map(exponentOf).sort();
  const median = exponents[exponents.length >> 1];
  const tenth = exponents.length / 10;
  return exponents.some((exponent, at) => exponent - exponents[at - 1] > 5 && (exponent > median || at > tenth));
}

/** Whether rows start or end with something that may not be a value: the same in each, or far from all others. */
function hasOddEnds(rows: readonly Uint8Array[], element: Element): boolean {
  const { size } = element;
  const { head, tail } = sharedEnds(rows);
  if (Math.max(head, tail) >= size) return true;
  const long = rows.filter((row) => row.length >= 16 * size);
  if (long.length === 0) return false;
  const inner = valuesOf(joinBytes(runsOf(long.map((row) => row.subarray(4 * size, -2 * size)))), element);
  const finite = inner.filter(Number.isFinite);
  const low = quantile(finite, 0);
  const high = quantile(finite, 1);
  const margin = (high - low) / 2;
  const odd = long.filter((row) => {
    const ends = valuesOf(joinBytes([row.subarray(0, 4 * size), row.subarray(-2 * size)]), element);
    return ends.some((value) => value < low - margin || value > high + margin);
  });
  return odd.length > long.length / 2;
}
