// Rows that need no search for their values are copied side by side in a tight loop.
import type { Decoder } from "../calls/decoder.js";
import { bufferOf, copyInto, dataViewOf } from "../core/arrays.js";
import { bufferBytes } from "../core/binary.js";
import { nodeBuffer } from "../core/runtime.js";
import { readByBuffer } from "../engine/read-text.js";
import { isSuspect } from "../input/guard.js";
import { asUnbroken } from "../input/text.js";
import type { AlikeCells } from "./alike-cells.js";
import type { RowIndex } from "./row-index.js";

/** Longer cells go in one at a time, since writing those backwards costs more than it saves. */
const LONGEST_STEPPED = 2048;
const LONGEST_STEP = 32;

/** The functions here add the cells from `first` on to `index`, while they fit `target` from `start` up to `end`. */
export interface Run {
  readonly cells: readonly unknown[];
  readonly first: number;
  readonly index: RowIndex;
  readonly target: Uint8Array;
  readonly start: number;
  readonly end: number;
}

export function copyBareRun({ cells, first, index, target, start, end }: Run, decoder: Decoder): void {
  const { looks } = decoder;
  const offsets = index.offsetsFor(cells.length - first);
  let { rows, values } = index;
  for (let row = first, at = start, size = 0, count = 0; row < cells.length; row++, at += size) {
    const cell = cells[row];
    const bytes = cell instanceof Uint8Array ? cell : bufferBytes(cell);
    if (bytes === undefined) break;
    if (bytes.length !== size) {
      size = bytes.length;
      count = decoder.bareCount(size);
    }
    if (count === 0 || at + size > end || (looks && decoder.needsLook(bytes, 0, size))) break;
    copyInto(target, bytes, at);
    values += count;
    offsets[++rows] = values;
  }
  index.rows = rows;
  index.values = values;
}

/** Only `Buffer` reads base64 to a place in an array, with no view of that place. */
export function readsTextRuns({ settings }: Decoder): boolean {
  return settings.encoding === "base64" && settings.backend === "auto" && nodeBuffer !== undefined;
}

export function readTextRun({ cells, first, index, target, start, end }: Run, decoder: Decoder): void {
  const { settings, definition } = decoder;
  const buffer = bufferOf(target);
  for (let row = first, at = start; row < cells.length; row++) {
    const cell = cells[row];
    const unbroken = typeof cell === "string" ? asUnbroken(cell, "base64") : undefined;
    if (unbroken === undefined) return;
    const { text, size } = unbroken;
    const count = decoder.bareCount(size);
    if (count === 0 || at + size > end || !readByBuffer(text, "base64", buffer, at, size)) return;
    if (settings.guard && isSuspect(target, at, at + size, definition.element)) return;
    index.add(count);
    at += size;
  }
}

export function copyAlikeRun({ cells, first, index, target, start, end }: Run, alike: AlikeCells): void {
  const { size, count } = alike;
  if ((cells[first] as Uint8Array | null)?.length !== alike.length) return;
  const view = dataViewOf(target);
  // The cells after one that differs were copied in vain, so a step grows only while all are alike.
  for (let row = first, at = start, step = 1; ; step = Math.min(2 * step, size > LONGEST_STEPPED ? 1 : LONGEST_STEP)) {
    const most = Math.min(step, cells.length - row, Math.floor((end - at) / size));
    const placed = alike.place(cells, row, most, target, view, at);
    for (let left = placed; left > 0; left--) index.add(count);
    if (placed < step) return;
    row += placed;
    at += placed * size;
  }
}
