// Rows that need no search for their values are copied side by side in a tight loop.
import type { Decoder } from "../calls/decoder.js";
import { dataViewOf } from "../core/arrays.js";
import { bufferBytes } from "../core/binary.js";
import type { AlikeCells } from "./alike-cells.js";
import type { RowIndex } from "./row-index.js";

/** Both functions add the cells from `first` on to `index`, while they fit `target` from `start` up to `end`. */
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
    target.set(bytes, at);
    values += count;
    offsets[++rows] = values;
  }
  index.rows = rows;
  index.values = values;
}

export function copyAlikeRun({ cells, first, index, target, start, end }: Run, alike: AlikeCells): void {
  const { size, count } = alike;
  if ((cells[first] as Uint8Array | null)?.length !== alike.length) return;
  const view = dataViewOf(target);
  for (let row = first, at = start; row < cells.length && at + size <= end; row++, at += size) {
    if (!alike.place(cells[row], target, view, at)) return;
    index.add(count);
  }
}
