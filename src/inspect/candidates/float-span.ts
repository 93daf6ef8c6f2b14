// Finds floats between a header and a trailer. Each float format is tried at each alignment, and the slots at
// either end that are wild in many rows are cut off.
//
//   | wild | wild | usual | wild | usual | usual | usual | usual | wild |
//                                ^ head                          ^ tail
import { dataViewOf, joinBytes, totalSize } from "../../core/arrays.js";
import type { Element } from "../../core/elements.js";
import { runsOf } from "../sampling/runs.js";
import type { Rows } from "../sampling/sample.js";
import { sharedEnds } from "../sampling/shared-ends.js";
import { areFloats, type Look, lookAt, WIDE_FLOATS } from "../scoring/floats.js";
import { KINDS, readAs } from "../scoring/numbers.js";

/** The bytes before and after the values in every row. */
export interface Span {
  readonly head: number;
  readonly tail: number;
}

const LONGEST_HEAD = 1024;
const LONGEST_TAIL = 16;
/** A longer header must be wild in many of its slots, or it may be values with one outlier. */
const SHORT_HEAD = 32;

export const inside = (rows: readonly Uint8Array[], { head, tail }: Span): Uint8Array[] =>
  rows.map((row) => row.subarray(head, row.length - tail));

/** How the slot at `at` looks over all rows. A negative place counts from the end. */
function slotLook(views: readonly DataView[], at: number, element: Element): Look {
  const counts = { usual: 0, blank: 0, wild: 0 };
  for (const view of views) counts[lookAt(view, at < 0 ? view.byteLength + at : at, element)]++;
  return counts.wild > views.length / 5 ? "wild" : counts.usual > 0 ? "usual" : "blank";
}

function spanAt(views: readonly DataView[], shortest: number, element: Element, phase: number): Span | undefined {
  const { size } = element;
  let tail = (shortest - phase) % size;
  const room = (): number => shortest - tail - phase;
  while (room() >= 2 * size && slotLook(views, -tail - size, element) === "wild") {
    tail += size;
    if (tail > LONGEST_TAIL) return undefined;
  }
  const looks: Look[] = [];
  for (let at = 0; at < Math.min(room(), LONGEST_HEAD); at += size) looks.push(slotLook(views, phase + at, element));
  const header = looks.slice(0, looks.lastIndexOf("wild") + 1);
  const head = phase + header.length * size;
  const count = (wanted: Look): number => header.filter((look) => look === wanted).length;
  return head > SHORT_HEAD && count("usual") > 3 * count("wild") + 4 ? undefined : { head, tail };
}

/** Bits saved for each byte of the span, were the rows bare `element` values. */
function bareScore(rows: readonly Uint8Array[], { head, tail }: Span, element: Element, floatSize: number): number {
  const whole = (bytes: number): number => element.size * Math.ceil(bytes / element.size);
  const part = inside(rows, { head: whole(head), tail: whole(tail) });
  return readAs(joinBytes(runsOf(part, 1536)), element, floatSize).score;
}

export function findFloatSpan({ rows, lengths }: Rows): (Span & { element: Element }) | undefined {
  const views = rows.map(dataViewOf);
  const shared = sharedEnds(rows).head;
  const found = WIDE_FLOATS.filter(({ size }) => lengths.step % size === 0).flatMap((element) =>
    Array.from({ length: Math.min(element.size, lengths.shortest + 1) }, (_, phase) => {
      const span = spanAt(views, lengths.shortest, element, phase);
      if (!span || span.head + span.tail === 0) return [];
      // A header's last fields may be zeros, or look like floats, but they are the same in all rows.
      const constant = span.head > 0 && shared - span.head <= SHORT_HEAD ? Math.max(0, shared - span.head) : 0;
      const head = span.head + constant - (constant % element.size);
      if (!lengths.fit(element.size, head + span.tail)) return [];
      const bodies = inside(rows, { head, tail: span.tail });
      const runs = runsOf(bodies);
      // The end of any row is a few usual floats in one of so many readings.
      if (totalSize(runs) < (element.size === 8 && span.tail <= 1 ? 16 : 48) || !areFloats(runs, element)) return [];
      const { score } = readAs(joinBytes(runsOf(bodies, 1536)), element, element.size);
      return [{ head, tail: span.tail, element, score, saved: score * totalSize(bodies) }];
    }).flat(),
  );
  // Doubles that other doubles follow are part of the header, as a bounding box is.
  const last = found.filter(({ tail }) => !found.some((other) => other.element.size === 8 && other.tail <= tail - 8));
  const [best] = last.sort((a, b) => b.saved - a.saved);
  if (!best) return undefined;
  // Slow integers, and floats of the other byte order, also look like floats a few bytes further on.
  const rivals = KINDS.filter(
    (kind) => lengths.fit(kind.size) && !(kind.size <= best.element.size && isAligned(best, kind)),
  );
  return rivals.every((kind) => bareScore(rows, best, kind, best.element.size) < best.score) ? best : undefined;
}

/** Whether bare values of `kind` have the span's own bounds, so that they are no other reading of its bytes. */
function isAligned({ head, tail }: Span, { size }: Element): boolean {
  return head % size === 0 && tail % size === 0;
}
