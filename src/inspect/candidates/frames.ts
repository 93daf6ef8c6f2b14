// What lies around the values in every row: nothing, a count, or a fixed header and trailer.
import { latin1, totalSize } from "../../core/arrays.js";
import type { Element } from "../../core/elements.js";
import { runsOf } from "../sampling/runs.js";
import type { Rows } from "../sampling/sample.js";
import { sharedEnds } from "../sampling/shared-ends.js";
import { areFloats, countLooks, WIDE_FLOATS } from "../scoring/floats.js";
import { findFloatSpan, type Span } from "./float-span.js";
import { findLengthField, type LengthField } from "./length-field.js";
import { statedBounds } from "./sizes.js";

export interface Frame extends Span {
  /** The chance that the values start and end just there. */
  readonly chance: number;
  readonly field?: LengthField;
  /** Whether sizes in the header agree with these bounds. */
  readonly checked?: boolean;
  /** The size of the things that the header counts. */
  readonly unit?: number;
}

/** Nothing vouches for a header's exact size where no count agrees with it. */
const UNCONFIRMED = 0.75;
/** The chance of one bound where another fits as well. */
const TIED = 0.45;

/** The likeliest frame, or `undefined` if there is no sign of one. */
export function findFrame(contents: Rows): Frame | undefined {
  const { rows, lengths } = contents;
  const bounds = statedBounds(rows);
  if (bounds && lengths.fit(bounds.unit, bounds.head + bounds.tail)) return { ...bounds, checked: true, chance: 0.95 };
  const ends = rows.flatMap((row) => [row.subarray(0, 64), row.subarray(-64)]);
  const isBare = (element: Element): boolean =>
    lengths.fit(element.size) && areFloats(runsOf(rows), element) && countLooks(ends, element).wild <= rows.length / 5;
  const bareFloats = WIDE_FLOATS.some(isBare);
  // A count is wild as a float, so among usual floats only many lengths can vouch for one.
  const field = bareFloats && !lengths.varied ? undefined : findLengthField(contents);
  const span = bareFloats ? undefined : findFloatSpan(contents);

  if (field) {
    const { overhead, chance } = field;
    const end = field.offset + field.element.size;
    if (span && span.head >= end && span.head + span.tail === overhead) {
      return { ...span, field, checked: true, chance: Math.max(chance, 0.95) };
    }
    if (end === overhead && !span) return { head: end, tail: 0, field, checked: true, chance };
    if (!span) {
      // The rest of the overhead is a trailer if the rows all end alike, and else more of the header.
      const tail = sharedEnds(rows).tail >= overhead - end ? overhead - end : 0;
      return { head: overhead - tail, tail, field, chance: chance * UNCONFIRMED };
    }
  }
  if (span) {
    // A few floats at the end of a long row are more likely the last fields of a struct.
    const filled = 1 - (rows.length * (span.head + span.tail)) / totalSize(rows);
    const chance = filled > 0.5 ? UNCONFIRMED : filled > 0.15 ? 0.6 : 0.2;
    return { ...span, chance: hasZeroAtHead(rows, span) ? Math.min(chance, TIED) : chance };
  }
  return constantHeader(contents, bareFloats);
}

/** A zero on either side of a header's end may be its last field or the first value. */
function hasZeroAtHead(rows: readonly Uint8Array[], { head, element: { size } }: Span & { element: Element }): boolean {
  const isZero = (at: number): boolean => rows.every((row) => row.subarray(at, at + size).every((byte) => byte === 0));
  return head > 0 && (isZero(head) || (head > size && isZero(head - size)));
}

/** A header that is the same in all rows, and unlike a first value that they happen to share. */
function constantHeader({ rows, lengths }: Rows, bareFloats: boolean): Frame | undefined {
  const shared = sharedEnds(rows).head;
  // High bytes of the first value may be shared too. The values' size divides the step between lengths.
  const size = [4, 2, 1].find((size) => (lengths.step === 0 ? shared : lengths.step) % size === 0) ?? 1;
  const head = lengths.step === 0 ? shared : shared - ((((shared - lengths.shortest) % size) + size) % size);
  if (head <= 0 || head > lengths.shortest / 2) return undefined;
  const bytes = rows[0].subarray(0, head);
  const magic = /[a-z]{3}/i.test(latin1(bytes));
  const leftOver = lengths.varied && lengths.shortest % size !== 0;
  const unusual = !bareFloats && bytes.filter(Boolean).length > 2;
  return magic || leftOver || unusual ? { head, tail: 0, chance: magic || leftOver ? 0.7 : 0.55 } : undefined;
}
