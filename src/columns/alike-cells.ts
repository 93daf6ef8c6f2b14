// The cells of a column mostly have one size and one header. Such a cell has the layout of the last one, so it is
// enough to compare the bytes around its values. That makes no view, which would cost more than a short row's copy.
import type { Decoder } from "../calls/decoder.js";
import { viewOf } from "../core/arrays.js";
import type { Layout } from "../formats/definition.js";

/** Past this size, a view costs less than the copy that saves it. */
const LONGEST_ALIKE = 8192;

/** For the cells like `model`, if the bytes around the values are all that the format looks at. */
export function alikeCells(
  model: unknown,
  layout: Layout,
  { bareSize, definition, settings }: Decoder,
): AlikeCells | undefined {
  const { element, start, count } = layout;
  const isShort = model instanceof Uint8Array && model.length <= LONGEST_ALIKE;
  const liesPlainly = start !== undefined && element === definition.element && Number.isInteger(element.size);
  // The guard of a wrapper also judges the whole cell.
  const isSimple =
    bareSize === 0 &&
    !definition.transforms &&
    !settings.stride &&
    !(settings.guard && (definition.inner || settings.offset));
  return isShort && liesPlainly && isSimple && count > 0 ? new AlikeCells(model, layout, start) : undefined;
}

export class AlikeCells {
  /** The values of the cell that was last taken. */
  readonly values: Uint8Array;
  private readonly copy: Uint8Array;
  private readonly words: Int32Array;
  /** For each word that holds bytes of the header or trailer: its place, a mask of those bytes, and their value. */
  private readonly checks: Int32Array;

  /** `layout` is that of `model`, and its values lie in it as they are. */
  constructor(
    model: Uint8Array,
    readonly layout: Layout,
    start: number,
  ) {
    const end = start + layout.bytes.length;
    this.words = new Int32Array(Math.ceil(model.length / 4));
    this.copy = new Uint8Array(this.words.buffer, 0, model.length);
    this.values = viewOf(this.copy, start, end);
    this.copy.fill(255).fill(0, start, end);
    const masks = this.words.slice();
    this.copy.set(model);
    const checks: number[] = [];
    for (let place = 0; place < masks.length; place++) {
      if (masks[place] !== 0) checks.push(place, masks[place], this.words[place] & masks[place]);
    }
    this.checks = Int32Array.from(checks);
  }

  /** Whether `cell` is like the model. If so, `values` now holds its values. */
  takes(cell: unknown): boolean {
    const { copy, words, checks } = this;
    if (!(cell instanceof Uint8Array) || cell.length !== copy.length) return false;
    copy.set(cell);
    let differences = 0;
    for (let at = 0; at < checks.length; at += 3) differences |= (words[checks[at]] & checks[at + 1]) ^ checks[at + 2];
    return differences === 0;
  }
}
