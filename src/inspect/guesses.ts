// Weighs every way to read rows that are not compressed. A confidence is the product of three chances: that the
// values lie in that part of each row, that they are an array at all, and that this format is the right one for it.
import type { Element } from "../core/elements.js";
import type { Format, NumberFormat } from "../core/types.js";
import { counted, sliced } from "../formats/index.js";
import { definitionOf } from "../formats/numbers.js";
import { chanceOfArray } from "./doubts.js";
import { inside } from "./float-span.js";
import { type Frame, findFrame } from "./frames.js";
import { type Match, matchHeaders } from "./headers.js";
import { rankNumbers } from "./numbers.js";
import type { Rows } from "./sample.js";

/** Wrapped formats below this are left out, as there are so many. */
const LEAST_CONFIDENCE = 0.005;

function formatIn({ head, tail, field }: Frame, element: Element): Format {
  const format = element.name as NumberFormat;
  if (field?.unit === element.size && head === field.element.size && tail === 0) {
    return counted(format, field.element.name as "u32le");
  }
  return tail > 0 ? sliced(format, head, -tail) : head > 0 ? sliced(format, head) : format;
}

function guessesIn(frame: Frame, { rows, lengths }: Rows): Match[] {
  const bodies = inside(rows, frame);
  const unit = frame.field?.unit ?? 1;
  const fits = (size: number): boolean =>
    lengths.fit(size, frame.head + frame.tail) && (unit === 1 || unit % size === 0);
  const ranked = rankNumbers(bodies, lengths, fits, unit);
  const chance = frame.chance * chanceOfArray(bodies, lengths, ranked[0]);
  return ranked.map(({ element, share }) => ({
    definition: definitionOf(formatIn(frame, element)),
    confidence: chance * share,
  }));
}

export function guessFormats(contents: Rows): Match[] {
  const headers = matchHeaders(contents.rows);
  const header = Math.max(0, ...headers.map(({ confidence }) => confidence));
  const frame = header > 0.9 ? undefined : findFrame(contents);
  const framed = frame ? guessesIn(frame, contents) : [];
  const bare = guessesIn({ head: 0, tail: 0, chance: 1 - (frame?.chance ?? 0) }, contents);
  const others = [...framed.filter(({ confidence }) => confidence >= LEAST_CONFIDENCE), ...bare];
  return [...headers, ...others.map((match) => ({ ...match, confidence: match.confidence * (1 - header) }))].sort(
    (a, b) => b.confidence - a.confidence,
  );
}
