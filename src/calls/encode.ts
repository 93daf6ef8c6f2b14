import { copyInto, mayOverlap, roomIn } from "../core/arrays.js";
import { inRow } from "../core/errors.js";
import type { Encoded, EncodeOptions, Format, Values } from "../core/types.js";
import { WRITING } from "../engine/plan.js";
import { definitionOf } from "../formats/numbers.js";
import { checkRows } from "../input/rows.js";
import { encodeBlob, readEncodeOptions, roomFor } from "./encoder.js";
import { encodePlainly, lanesOf } from "./plain.js";

const encodingLane = lanesOf(WRITING);

/**
 * The bytes of a typed array, or of an array of numbers or bigints, ready to bind to a query.
 *
 * @example encode(samples, "f64be")
 */
export function encode<O extends EncodeOptions | undefined = undefined>(
  values: Values,
  format: Format,
  options?: O,
): Encoded<O>;
export function encode(values: Values, format: Format, options?: EncodeOptions): Uint8Array {
  const plain = encodePlainly(values, encodingLane(format), options);
  if (plain) return plain;
  const definition = definitionOf(format);
  const settings = readEncodeOptions(options);
  return encodeBlob(values, definition, settings, roomFor(settings.into));
}

/** One blob for each row of a `Column` or any iterable, and `null` for each NULL. In `into` they lie back to back. */
export function encodeColumn<O extends EncodeOptions | undefined = undefined>(
  rows: Iterable<Values | null | undefined>,
  format: Format,
  options?: O,
): (Encoded<O> | null)[];
export function encodeColumn(
  rows: Iterable<Values | null | undefined>,
  format: Format,
  options?: EncodeOptions,
): (Uint8Array | null)[] {
  const definition = definitionOf(format);
  const settings = readEncodeOptions(options);
  const { into } = settings;
  checkRows(rows, Symbol.iterator);
  // Writing straight to `into` is safe only where no row that is yet to come can lie in it.
  const known = Array.isArray(rows) ? rows : "validity" in rows && "values" in rows ? [rows.values] : undefined;
  const direct = into && known?.every((row) => !ArrayBuffer.isView(row) || !mayOverlap(row, into));

  const blobs: (Uint8Array | null)[] = [];
  let size = 0;
  for (const row of rows) {
    try {
      const room = roomFor(direct ? into : undefined, size);
      const blob = row === null || row === undefined ? null : encodeBlob(row, definition, settings, room);
      blobs.push(blob);
      size += blob?.length ?? 0;
    } catch (error) {
      throw inRow(error, blobs.length);
    }
  }
  return into && !direct ? moveInto(roomIn(into, size), blobs) : blobs;
}

function moveInto(into: Uint8Array, blobs: (Uint8Array | null)[]): (Uint8Array | null)[] {
  let end = 0;
  return blobs.map((blob) => {
    if (!blob) return null;
    copyInto(into, blob, end);
    end += blob.length;
    return into.subarray(end - blob.length, end);
  });
}
