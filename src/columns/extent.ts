// Fresh memory is the dearest part of a column, so its size is worked out first, mostly from the sizes of its cells.
import type { Decoder } from "../calls/decoder.js";
import { mayOverlap } from "../core/arrays.js";
import { bufferBytes } from "../core/binary.js";
import { unlessRefused } from "../core/errors.js";
import type { NumberArray } from "../core/types.js";
import { asUnbroken } from "../input/text.js";
import { textInBytes } from "../input/text-in-bytes.js";
import { mayHoldText, storedBytes } from "../input/to-bytes.js";

/** What a column is expected to hold. A wrong figure costs a copy, and changes no result. */
export interface Extent {
  readonly rows?: number;
  readonly values?: number;
  /** Whether no cell lies in `into`, so that values can go straight there. */
  readonly apart?: boolean;
}

/** The sizes of a column's cells, summed up. */
export interface Tally {
  readonly rows: number;
  /** The rows that have any bytes. */
  readonly cells: number;
  readonly bytes: number;
}

/** The values in those cells, if each has `besideValues` other bytes. */
export function valuesIn({ rows, cells, bytes }: Tally, decoder: Decoder, besideValues: number): number {
  const { length } = decoder.settings;
  const stored = Math.max(0, Math.floor((bytes - cells * besideValues) / decoder.mover.plan.stride));
  if (length === undefined) return stored;
  return Math.min(stored, cells * length) + (decoder.nullRows === "nan" ? (rows - cells) * length : 0);
}

export function estimateExtent(cells: readonly unknown[], decoder: Decoder, into: NumberArray | undefined): Extent {
  const rows = cells.length;
  try {
    // What a transform gives may lie anywhere, and have any size.
    if (decoder.transforms) return { rows };
    if (into) return { rows, apart: liesApart(cells, decoder, into) };
    // A list's size is only guessed, with or without bad rows, and to count its values is to parse it twice.
    const dropsRows = decoder.settings.onBadRow && decoder.definition.kind !== "list";
    return { rows, values: dropsRows ? countGoodValues(cells, decoder) : estimateValues(cells, decoder) };
  } catch {
    // The builder meets the fault again, unless an earlier row has one that only decoding shows.
    return { rows };
  }
}

function liesApart(cells: readonly unknown[], decoder: Decoder, into: NumberArray): boolean {
  const memory = new Uint8Array(into.buffer);
  for (let row = 0; row < cells.length; row++) {
    const cell = cells[row];
    if (cell === null || cell === undefined || typeof cell === "string") continue;
    const bytes = cell instanceof Uint8Array ? cell : storedBytes(cell);
    // A parsed list may hold views of `into`. Any other cell without bytes is a bad row, and is not read.
    if (!bytes && decoder.definition.kind === "list") return false;
    // Asking for a cell's buffer costs more than decoding a short one. A cell in this memory has the same first byte.
    if (bytes && bytes[0] === memory[bytes.byteOffset] && mayOverlap(bytes, into)) return false;
  }
  return true;
}

/** A bad row becomes NULL whatever its size, so each cell is checked as the builder will check it. */
function countGoodValues(cells: readonly unknown[], decoder: Decoder): number {
  const { length = 0 } = decoder.settings;
  if (decoder.nullRows === "nan") return cells.length * length;
  let values = 0;
  for (let row = 0; row < cells.length; row++) {
    const cell = cells[row];
    if (cell === null || cell === undefined) continue;
    const bytes = cell instanceof Uint8Array ? cell : bufferBytes(cell);
    values += (bytes && decoder.plainCount(bytes, 0, bytes.length)) || checkedCount(cell, decoder);
  }
  return values;
}

/** It is 0 for a bad cell. */
function checkedCount(cell: unknown, decoder: Decoder): number {
  const count = unlessRefused(() => {
    const layout = decoder.locate(cell);
    decoder.checkValues(layout);
    return layout.count;
  });
  return count ?? 0;
}

function estimateValues(cells: readonly unknown[], decoder: Decoder): number {
  const { stride, from } = decoder.mover.plan;
  const { length = Infinity, offset = 0 } = decoder.settings;
  // The last value of a row needs no gap after it.
  const besideValues =
    (decoder.definition.kind === "bare" ? offset : headerSize(cells, decoder)) - (stride - from.size);
  const spelled = mayHoldText(decoder.settings.encoding);
  let values = 0;
  let size = 0;
  let count = 0;
  for (let row = 0; row < cells.length; row++) {
    const cell = cells[row];
    const next = cell instanceof Uint8Array && !spelled ? cell.length : sizeOf(cell, decoder);
    if (next !== size) {
      size = next;
      count = Math.max(0, Math.min(Math.floor((size - besideValues) / stride), length));
    }
    values += (cell === null || cell === undefined) && decoder.nullRows === "nan" ? length : count;
  }
  return values;
}

/** The bytes around the values in the first cell that has any. The other cells mostly have the same. */
function headerSize(cells: readonly unknown[], decoder: Decoder): number {
  for (const cell of cells) {
    if (cell === null || cell === undefined) continue;
    const { count, missing } = decoder.locate(cell);
    if (count > 0 && !missing) return Math.max(0, sizeOf(cell, decoder) - Math.ceil(count * decoder.mover.plan.stride));
  }
  return Infinity;
}

function sizeOf(cell: unknown, decoder: Decoder): number {
  if (cell === null || cell === undefined) return 0;
  if (cell instanceof ArrayBuffer) return cell.byteLength;
  if (Array.isArray(cell)) return cell.length;
  const { encoding } = decoder.settings;
  const text = cell instanceof Uint8Array && mayHoldText(encoding) ? textInBytes(cell) : cell;
  const unbroken = typeof text === "string" ? asUnbroken(text, encoding) : undefined;
  return unbroken?.size ?? decoder.bytesOf(cell).length;
}
