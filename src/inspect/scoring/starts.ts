// Whether a row starts with something unlike the rest of it, as it does where a header is read as values.
import { joinBytes, latin1 } from "../../core/arrays.js";
import type { Element } from "../../core/elements.js";
import { runsOf, valuesOf } from "../sampling/runs.js";
import { countLooks } from "./floats.js";

/** How far a header is looked for: a multiple of every value's size, and past the usual 1,024 bytes. */
const HEAD_BYTES = 1056;
/** A shorter row has too little after its start to compare that with. */
const FEWEST_VALUES = 48;
/** A step is a break if it is this many times as large as any after it. */
const BREAK = 3;

/** A long name at the start, a line of text soon after it, or a name of four bytes. */
const TEXTS = [/^[A-Za-z]{8}/, /^.{0,64}?(?=[ -~\n]{0,9}[A-Za-z]{3})[ -~\n]{12}/s, /^[A-Za-z]{3}[\w ]/];

export function hasOddStart(row: Uint8Array, element: Element): boolean {
  const { size } = element;
  if (row.length < FEWEST_VALUES * size) return false;
  const end = Math.min(HEAD_BYTES, size * Math.floor(row.length / size / 4));
  const head = row.subarray(0, end);
  const rest = runsOf([row.subarray(end)]);
  if (startsWithText(row, size)) return true;
  // A header's integers are wild as floats.
  if (element.float && size >= 4 && countLooks([head], element).wild > countLooks(rest, element).wild) return true;
  const first = valuesOf(head, element);
  const others = rest.map((run) => valuesOf(run, element));
  return endsInBreak(first, others) || isPadded(first, valuesOf(joinBytes(rest), element));
}

/** Some numbers are letters too, so text counts only if the second half of the row seldom has such. */
function startsWithText(row: Uint8Array, size: number): boolean {
  const start = latin1(row.subarray(0, 96));
  const pattern = TEXTS.find((text) => new Set(text.exec(start)?.[0].slice(-12)).size > 2);
  if (!pattern) return false;
  const later = latin1(joinBytes(runsOf([row.subarray(size * Math.floor(row.length / size / 2))])));
  let found = 0;
  for (let at = 0; at < later.length; at += size) if (pattern.test(later.slice(at, at + 12))) found++;
  return found < later.length / size / 300;
}

/** A decay starts far from the rest too, but it gets there by degrees. */
function endsInBreak(first: Float64Array, others: readonly Float64Array[]): boolean {
  const stepAt = (values: Float64Array, at: number): number => Math.abs(values[at] - values[at - 1]) || 0;
  let largest = 0;
  for (const run of others) for (let at = 1; at < run.length; at++) largest = Math.max(largest, stepAt(run, at));
  // A header ends in one step or two, so each step is compared with those from the next but one.
  for (let at = first.length - 3; at > 0; at--) {
    largest = Math.max(largest, stepAt(first, at + 2));
    if (largest > 0 && stepAt(first, at) > BREAK * largest) return true;
  }
  return false;
}

/** Whether the start is a few fields among zeros, while the rest has hardly a zero. */
function isPadded(first: Float64Array, others: Float64Array): boolean {
  const zeros = (values: Float64Array): number => values.filter((value) => value === 0).length / values.length;
  const isSparse = (length: number): boolean => {
    const part = first.subarray(0, length);
    return part.subarray(0, length / 2).some((value) => value !== 0) && zeros(part) >= (length > 8 ? 0.5 : 3 / 8);
  };
  return zeros(others) < 0.02 && [8, 32, 128].some(isSparse);
}
