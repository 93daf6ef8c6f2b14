// The cells of a column mostly have one size and one header. Such a cell has the layout of the last one, so it is
// enough to compare the bytes around its values. A view of the values would cost as much as a short row's copy, so the
// whole cell is copied. Cells go in from the last to the first, so that each one's values cover the next one's header.
// What the first header and each trailer cover is saved and put back.
//
//   target   earlier values | room
//   cell 1                  | header | values | trailer
//   cell 0         | header | values | trailer
import type { Decoder } from "../calls/decoder.js";
import { copyInto, dataViewOf } from "../core/arrays.js";
import type { Layout } from "../formats/definition.js";

const LONGEST_HEADER = 256;
const LONGEST_TRAILER = 16;
const covered = /* @__PURE__ */ new Uint8Array(LONGEST_TRAILER);

/** For the cells like `model`, if the bytes around the values are all that the format looks at. */
export function alikeCells(
  model: unknown,
  layout: Layout,
  { bareSize, definition, settings }: Decoder,
): AlikeCells | undefined {
  const { element, start, count, bytes } = layout;
  if (!(model instanceof Uint8Array) || start === undefined || count === 0 || bareSize > 0) return undefined;
  const liesPlainly =
    element === definition.element && Number.isInteger(element.size) && !definition.transforms && !settings.stride;
  // The guard looks at the values of a format that has no header of its own, and an encoding at the whole cell.
  const looksFurther = settings.encoding || (settings.guard && (definition.unmarked || definition.inner));
  const isShort = start <= LONGEST_HEADER && model.length - start - bytes.length <= LONGEST_TRAILER;
  return liesPlainly && !looksFurther && isShort ? new AlikeCells(model, start, bytes.length, count) : undefined;
}

export class AlikeCells {
  /** The last one, kept for the same reason as `ColumnBuilder.specimen`. */
  static specimen: AlikeCells | undefined;
  readonly length: number;
  /** The header, in the words that end where the values start. The first may begin before the cell, and is masked. */
  private readonly header: Int32Array;
  private readonly firstMask: number;
  private readonly saved: Int32Array;
  private readonly trailer: number[];

  /** The values are `size` bytes from `start`. */
  constructor(
    model: Uint8Array,
    readonly start: number,
    readonly size: number,
    readonly count: number,
  ) {
    const before = -start & 3;
    const padded = new Uint8Array(before + start);
    padded.set(model.subarray(0, start), before);
    this.header = new Int32Array(padded.length / 4).map((_, word) => dataViewOf(padded).getInt32(4 * word, true));
    this.firstMask = -1 << (8 * before);
    this.saved = this.header.slice();
    this.trailer = [...model.subarray(start + size)];
    this.length = model.length;
    AlikeCells.specimen = this;
  }

  /**
   * Puts the values of up to `most` cells, from `first` on, at `at` of `target`, of which `view` is a view. Returns how
   * many were like the model. It may spoil what lies after those.
   */
  place(
    cells: readonly unknown[],
    first: number,
    most: number,
    target: Uint8Array,
    view: DataView,
    at: number,
  ): number {
    const { header, saved, trailer, start, size, length } = this;
    const before = 4 * header.length;
    const fitting = at < before ? 0 : Math.min(most, Math.floor((target.length - at - trailer.length) / size));
    let count = 0;
    for (; count < fitting; count++) {
      const cell = cells[first + count];
      if (!(cell instanceof Uint8Array) || cell.length !== length) break;
    }
    if (count === 0) return 0;
    for (let word = 0; word < header.length; word++) saved[word] = view.getInt32(at - before + 4 * word, true);
    for (let row = count - 1; row >= 0; row--) {
      const place = at + row * size;
      const end = place + size;
      for (let byte = 0; byte < trailer.length; byte++) covered[byte] = target[end + byte];
      copyInto(target, cells[first + row] as Uint8Array, place - start);
      let differences = 0;
      for (let word = 0, mask = this.firstMask; word < header.length; word++, mask = -1) {
        differences |= (view.getInt32(place - before + 4 * word, true) & mask) ^ header[word];
      }
      for (let byte = 0; byte < trailer.length; byte++) {
        differences |= target[end + byte] ^ trailer[byte];
        target[end + byte] = covered[byte];
      }
      if (differences !== 0) count = row;
    }
    for (let word = 0; word < header.length; word++) view.setInt32(at - before + 4 * word, saved[word], true);
    return count;
  }
}
