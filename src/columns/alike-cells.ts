// The cells of a column mostly have one size and one header. Such a cell has the layout of the last one, so it is
// enough to compare the bytes around its values. A view of the values would cost as much as a short row's copy, so the
// whole cell is copied, with its header lying for a moment over the values before it:
//
//   target   earlier values, saved and put back | room
//   cell                               header   | values | trailer
import type { Decoder } from "../calls/decoder.js";
import { dataViewOf } from "../core/arrays.js";
import type { Layout } from "../formats/definition.js";

const LONGEST_HEADER = 256;
const LONGEST_TRAILER = 16;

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
  }

  /** Puts the values of a cell like the model at `at` of `target`, of which `view` is a view. It may spoil what lies after `at`. */
  place(cell: unknown, target: Uint8Array, view: DataView, at: number): boolean {
    const { header, saved, trailer, start, length } = this;
    const first = at - 4 * header.length;
    if (!(cell instanceof Uint8Array) || cell.length !== length || first < 0 || at - start + length > target.length)
      return false;
    let differences = 0;
    for (let byte = 0; byte < trailer.length; byte++)
      differences |= cell[length - trailer.length + byte] ^ trailer[byte];
    for (let word = 0; word < header.length; word++) saved[word] = view.getInt32(first + 4 * word, true);
    target.set(cell, at - start);
    for (let word = 0, mask = this.firstMask; word < header.length; word++, mask = -1) {
      differences |= (view.getInt32(first + 4 * word, true) & mask) ^ header[word];
      view.setInt32(first + 4 * word, saved[word], true);
    }
    return differences === 0;
  }
}
