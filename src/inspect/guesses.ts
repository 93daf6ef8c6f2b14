// Weighs every way to read rows that are not compressed. A confidence is the product of three chances: that the
// values lie in that part of each row, that they are an array at all, and that this format is the right one for it.
import type { Element } from "../core/elements.js";
import type { Format, NumberFormat } from "../core/types.js";
import { definitionOf } from "../formats/numbers.js";
import { counted } from "../formats/wrappers/counted.js";
import { sliced } from "../formats/wrappers/sliced.js";
import type { Finding } from "../recognition/finding.js";
import { inside } from "./candidates/float-span.js";
import { type Frame, findFrame } from "./candidates/frames.js";
import { type Match, matchHeaders } from "./candidates/headers.js";
import { fortranRecords, hasRecurringWord } from "./candidates/sizes.js";
import { mayHoldCounter } from "./candidates/structs.js";
import type { Rows } from "./sampling/sample.js";
import { FEWEST_ROWS } from "./sampling/shared-ends.js";
import { chanceOfArray, EVEN, UNLIKELY } from "./scoring/doubts.js";
import { WIDE_FLOATS } from "./scoring/floats.js";
import { rankNumbers } from "./scoring/numbers.js";

type Place = NonNullable<Finding["values"]>;

/** Wrapped formats below this are left out, as there are so many. */
const LEAST_CONFIDENCE = 0.005;
/** What is left where only the look of one or two rows says where a header ends. */
const UNCHECKED = 0.65;

function formatIn({ head, tail, field }: Frame, element: Element): Format {
  const format = element.name as NumberFormat;
  if (field?.unit === element.size && head === field.element.size && tail === 0) {
    return counted(format, field.element.name as "u32le");
  }
  return tail > 0 ? sliced(format, head, -tail) : head > 0 ? sliced(format, head) : format;
}

function guessesIn(frame: Frame, { rows, lengths }: Rows): Match[] {
  const bodies = inside(rows, frame);
  const unit = frame.unit ?? frame.field?.unit ?? 1;
  const fits = (size: number): boolean =>
    lengths.fit(size, frame.head + frame.tail) && (unit === 1 || unit % size === 0);
  const ranked = rankNumbers(bodies, lengths, fits, unit);
  const { size, order } = ranked[0].element;
  const isTied = size === 2 && frame.head + frame.tail === 0 && mayHoldCounter({ rows, lengths }, order);
  const chance = frame.chance * chanceOfArray(bodies, lengths, ranked[0]) * (isTied ? EVEN : 1);
  const isVouchedFor = frame.head > 0 && (frame.checked || rows.length >= FEWEST_ROWS);
  return ranked.map(({ element, share }) => ({
    definition: definitionOf(formatIn(frame, element)),
    confidence: chance * share,
    confirmed: isVouchedFor && WIDE_FLOATS.includes(element),
    tail: frame.tail,
  }));
}

/** The guesses for the part of each row that its signature points to. */
function guessesAt({ start, tail, format }: Place, contents: Rows): Match[] {
  const frame = { head: start, tail, chance: 0.99 };
  const found = format
    ? [
        {
          definition: definitionOf(formatIn(frame, definitionOf(format).element)),
          confidence: 0.99,
          stated: true,
          tail,
        },
      ]
    : guessesIn(frame, contents);
  return found.map((match) => ({ ...match, confirmed: true }));
}

/** Whether most rows are several arrays, each with a size of its own. No format reads those. */
function holdSeveralArrays(rows: readonly Uint8Array[]): boolean {
  return rows.filter((row) => fortranRecords(row) > 1 || hasRecurringWord(row)).length > rows.length / 2;
}

/** `place` is where a signature says that the values lie. */
export function guessFormats(contents: Rows, place?: Place): Match[] {
  const { rows, lengths } = contents;
  const isPlaced = place && lengths.shortest >= place.start + place.tail;
  const headers = isPlaced ? guessesAt(place, contents) : matchHeaders(rows);
  const header = isPlaced ? 1 : Math.max(0, ...headers.map(({ confidence }) => confidence));
  const frame = header > 0.9 ? undefined : findFrame(contents);
  const framed = frame ? guessesIn(frame, contents) : [];
  const bare = guessesIn({ head: 0, tail: 0, chance: 1 - (frame?.chance ?? 0) }, contents);
  const others = [...framed.filter(({ confidence }) => confidence >= LEAST_CONFIDENCE), ...bare];
  const isUnchecked = frame && !frame.checked && frame.chance > 0.5 && rows.length < FEWEST_ROWS;
  const rest = (1 - header) * (holdSeveralArrays(rows) ? UNLIKELY : 1) * (isUnchecked ? UNCHECKED : 1);
  return [...headers, ...others.map((match) => ({ ...match, confidence: match.confidence * rest }))].sort(
    (a, b) => b.confidence - a.confidence,
  );
}
