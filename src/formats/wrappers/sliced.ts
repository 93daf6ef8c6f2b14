// Another format in a part of the cell:
//
//   a header, up to `start` | the inner format | a trailer, from `end`

import { viewOf } from "../../core/arrays.js";
import { kindFor, mistake } from "../../core/errors.js";
import type { FieldTypes, RecordFormat } from "../../core/record-types.js";
import type { Format, Unwritable } from "../../core/types.js";
import { type FormatDefinition, isHeadless } from "../definition.js";
import { wrongLength } from "../header.js";
import { definitionOf } from "../numbers.js";
import { refuseExplained } from "../read.js";
import { type Wrapped, wrap } from "./wrapper.js";

/**
 * A format of values or records in a cell's bytes from `start` up to `end`, which count from the back if negative, as
 * in `slice`. It cannot be encoded, since the bytes around the values are unknown.
 *
 * @throws {TypeError | RangeError} For a wrong format, a place that is no whole number, or an `end` that is not after
 * `start`. Encoding with it is a `TypeError`.
 * @throws {BlobError} In use: `BAD_LENGTH` if the cell has no such part.
 * @example
 * const point = record({ x: "u8", y: "u8" }, { layout: "packed" });
 * codec(sliced(point, 1)).decode(Uint8Array.of(9, 1, 2)).y; // → Uint8Array [2]
 */
export function sliced<Fields extends FieldTypes>(
  format: RecordFormat<Fields>,
  start: number,
  end?: number,
): RecordFormat<Fields>;
/**
 * A format that reads `format` in a cell's bytes from `start` up to `end`, which count from the back if negative, as in
 * `slice`. It cannot be encoded, since the bytes around the values are unknown.
 *
 * @throws {TypeError | RangeError} For a wrong format, a place that is no whole number, or an `end` that is not after
 * `start`. Encoding with it is a `TypeError`.
 * @throws {BlobError} In use: `BAD_LENGTH` if the cell has no such part.
 * @example
 * codec(sliced("u16be", 1, -1)).decode(Uint8Array.of(9, 0, 1, 9)); // → Uint16Array [1]
 */
export function sliced<F extends Format>(format: F, start: number, end?: number): Wrapped<F> & Unwritable;
export function sliced(format: unknown, start: number, end?: number): unknown {
  const inner = definitionOf(format);
  checkPlace("start", start);
  if (end !== undefined) {
    checkPlace("end", end);
    if (start < 0 === end < 0 && end <= start) throw mistake("end", `after start, ${start}`, end, RangeError);
  }
  const definition: FormatDefinition = wrap(inner, {
    part: { start, end },
    runsCode: false,
    spell: (name) => `sliced(${name}, ${start}${end === undefined ? "" : `, ${end}`})`,

    open(cell, context) {
      const { length } = cell;
      const from = start < 0 ? length + start : start;
      const to = end === undefined ? length : end < 0 ? length + end : end;
      // A part of a text is no longer a list, so the guard sees the whole cell too.
      if (isHeadless(inner)) refuseExplained(context.guard?.(cell, definition, context), definition);
      if (from < 0 || from > to || to > length)
        throw wrongLength(definition.name, start < 0 && from > to ? "fewer" : "more", length);
      return { bytes: viewOf(cell, from, to), start: from };
    },

    write() {
      throw new TypeError(`${definition.name} cannot be encoded: the bytes around the values are unknown.`);
    },
  });
  return definition;
}

function checkPlace(argument: string, place: unknown): void {
  if (Number.isSafeInteger(place)) return;
  throw mistake(argument, "a whole number", place, kindFor(place));
}
