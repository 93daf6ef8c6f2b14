// All that depends only on a format and its options is settled here, once. Every decoding call goes through it.
import { workspaceFor } from "../backends/choose.js";
import { bytesOf, copyInto, newArray, roomIn, viewOf } from "../core/arrays.js";
import { type Element, naturalOf, type RecordParts } from "../core/elements.js";
import { type BlobError, badFrame } from "../core/errors.js";
import { MAX_BYTES } from "../core/limits.js";
import { DEFAULTS, type Settings } from "../core/options.js";
import { cannotConvert } from "../core/out-of-range.js";
import type { NumberArray } from "../core/types.js";
import { type Mover, moverFor } from "../engine/mover.js";
import { READING } from "../engine/plan.js";
import { readUnbroken } from "../engine/read-text.js";
import {
  type FormatDefinition,
  innermost,
  type Layout,
  marginsOf,
  type ReadContext,
  transforms,
} from "../formats/definition.js";
import { readShape } from "../formats/header.js";
import { checkCount, refuseExplained } from "../formats/read.js";
import { asUnbroken, isPostgresHex } from "../input/text.js";
import { blobBytes, borrowBytes, LONGEST_LOAN, mayHoldText, type Room } from "../input/to-bytes.js";
import { diagnoseBytes } from "../recognition/diagnose.js";
import { type Request, readCell } from "../recognition/explain.js";
import { guard, isGuarded, quickLookFor } from "../recognition/guard.js";
import type { QuickLook } from "../recognition/quick-look.js";
import { explainTypedArray } from "../recognition/typed-arrays.js";
import { checkPlacing, checkRecordOptions, checkShape, nullElement, resultElement } from "./checks.js";
import { describeCall } from "./description.js";
import { remembering } from "./remember.js";

export class Decoder {
  readonly definition: FormatDefinition;
  /** The element of the result. */
  readonly to: Element;
  /** Moves the format's own element. */
  readonly mover: Mover;
  /** In a plain cell, the bytes before its values, and all the bytes around them. */
  readonly header: number;
  readonly margins: number;
  /** Whether the values of a cell of bytes are always found within that cell. */
  readonly readsInPlace: boolean;
  readonly transforms: boolean;
  readonly nullRows: "keep" | "throw" | "nan";
  /** The size of a value where blobs have them side by side between fixed margins, and else 0. */
  readonly #plainSize: number;
  readonly #request: Required<Request>;
  /** Where the bytes of a text go, unless they must last. */
  readonly #room: Room | undefined;
  readonly context: ReadContext;
  readonly #quickLook: QuickLook | undefined;
  readonly #shape: readonly number[] | undefined;
  /** Whether a result may share its blob's memory. */
  readonly #shares: boolean;
  /** For the last element that a header named in place of the format's own. */
  #otherMover: Mover | undefined;

  /** Only the type of `into` is kept. */
  constructor(
    format: FormatDefinition,
    readonly settings: Settings,
    into?: unknown,
  ) {
    const { element } = format;
    const { stride, offset, length, shape } = settings;
    checkRecordOptions(format, settings, into);
    checkPlacing(format, settings);
    this.definition = format;
    this.to = resultElement(element, settings, into);
    // The bytes of records are only copied here. The backend is for splitting them.
    this.mover = moverFor(
      format.reading ?? READING,
      element,
      this.to,
      element.record ? { ...settings, backend: "js" } : settings,
      stride,
    );
    const margins = offset ? [offset, 0] : marginsOf(format);
    this.header = margins?.[0] ?? 0;
    this.margins = this.header + (margins?.[1] ?? 0);
    const needsChecks = element.record?.check || (settings.onBadRow && this.#mayRefuseValues(element));
    this.#plainSize = margins && stride === undefined && !needsChecks ? element.size | 0 : 0;
    this.#shares = !settings.copy && into === undefined;
    this.#shape = format.dimensions && shape !== undefined ? readShape(shape) : undefined;
    const guarded = settings.guard && isGuarded(element) && innermost(format).kind !== "list";
    const converting = settings.as !== undefined || (into !== undefined && this.to.Natural !== element.Natural);
    this.context = {
      backend: settings.backend,
      stride,
      offset,
      length,
      converting,
      shape: this.#shape,
      nulls: settings.nullsAsNaN,
      guard: guarded ? guard : undefined,
      explain: diagnoseBytes,
    };
    this.#quickLook = guarded ? quickLookFor(format) : undefined;
    const text = { encoding: settings.encoding, backend: settings.backend, guard: guarded };
    this.#request = { definition: format, to: this.to, text, context: this.context };
    this.transforms = transforms(format);
    this.#room = this.#shares || this.transforms ? undefined : borrowBytes;
    // With `length`, rows are found by their number, so a NULL row must not shift those after it.
    this.nullRows = settings.nullRows ?? (!length ? "keep" : this.to.float ? "nan" : "throw");
    this.readsInPlace = !this.transforms && !mayHoldText(settings.encoding);
  }

  get runsOn(): Mover["runsOn"] {
    if (!this.to.record && innermost(this.definition).kind !== "list") return this.mover.runsOn;
    return workspaceFor(this.settings.backend).isWasm ? "wasm" : "js";
  }

  get columnRunsOn(): Mover["runsOn"] {
    return this.mover.columnSwap && innermost(this.definition).kind !== "list" ? "built-in" : this.runsOn;
  }

  /** The values of one cell, in `into` or a new array. */
  decode(cell: unknown, into: NumberArray | undefined): object {
    if (this.to.record) return this.split(this.locate(cell));
    const count = cell instanceof Uint8Array ? this.plainCount(cell, 0, cell.length) : 0;
    if (count === 0) return this.#decodeLocated(cell, into);
    const bytes = this.plainValues(cell as Uint8Array);
    const view = this.#shares && this.#viewOf(bytes, count, this.mover);
    if (view) return view;
    const values = this.#resultFor(count, into);
    const done = this.mover.move(bytes, values, 0, count);
    if (done === count) return values;
    throw this.refusal({ element: this.definition.element, bytes, start: this.header }, done);
  }

  /** One array for each field of some records, whose texts and booleans have been checked. */
  split(layout: Layout): object {
    const splitter = (this.to.record as RecordParts).splitter(layout.count, this.settings.backend);
    const done = splitter.add(bytesOf(layout.bytes));
    if (done < layout.count) throw this.refusal(layout, done);
    return splitter.finish();
  }

  /** The values in the cell of `size` bytes at `start`, if it plainly has only them and its margins. Else 0: use `locate`. */
  plainCount(bytes: Uint8Array, start: number, size: number): number {
    const count = this.readsInPlace ? this.#countFor(size) : 0;
    const look = this.#quickLook;
    if (count === 0 || !look) return count;
    const { element } = this.definition;
    const first = start + this.header;
    if (this.margins > 0 && look.isSuspect(bytes, first, first + size - this.margins, element)) return 0;
    return look.isSuspect(bytes, start, start + size, element) ? 0 : count;
  }

  /** The bytes of the values in a plain cell. */
  plainValues(cell: Uint8Array): Uint8Array {
    const { header, margins } = this;
    return margins === 0 ? cell : viewOf(cell, header, header + cell.length - margins);
  }

  /** The values in a blob of `size` bytes, if its size shows that it is good; else 0. */
  #countFor(size: number): number {
    const inside = size - this.margins;
    if (this.#plainSize === 0 || inside <= 0 || size > MAX_BYTES) return 0;
    const count = Math.floor(inside / this.#plainSize);
    return count * this.#plainSize === inside && count === (this.settings.length ?? count) ? count : 0;
  }

  /** A cell's bytes. Those of a text are good only until the next call of this library. */
  bytesOf(cell: unknown): Uint8Array {
    return blobBytes(cell, this.#request.text, this.#room, this.definition);
  }

  /** Finds the values in a cell, and checks them against all the options. */
  locate(cell: unknown): Layout {
    const layout = this.read(cell);
    this.checkShape(layout);
    this.to.record?.check?.(layout.bytes, layout.start, 0);
    this.checkNulls(layout);
    return layout;
  }

  /** Throws now what converting these values would, so that nothing of a bad row reaches a column. */
  checkValues(layout: Layout): void {
    if (!this.#mayRefuseValues(layout.element)) return;
    if (this.to.record) this.split(layout);
    else this.write(layout, newArray(this.to, layout.count, true), 0);
  }

  #mayRefuseValues(element: Element): boolean {
    const { isCopy, swapWidth } = this.moverOf(element).plan;
    return element.record ? Boolean(element.record.converts) : !isCopy && !swapWidth;
  }

  checkShape(layout: Layout): void {
    if (this.#shape) checkShape(layout, this.#shape);
  }

  checkNulls({ missing, first = 0 }: Layout): void {
    if (missing && !(this.settings.nullsAsNaN && this.to.float)) throw nullElement(first + missing[0], this.to);
  }

  /** Finds the values in a cell. */
  read(cell: unknown): Layout {
    const { definition, settings, to } = this;
    if (definition.kind === "list" && !(typeof cell === "string" && (settings.encoding || isPostgresHex(cell)))) {
      const layout = definition.readCell(cell, this.context);
      if (layout) return checkCount(layout, definition, this.context);
    }
    if (this.context.guard && !(cell instanceof Uint8Array))
      refuseExplained(explainTypedArray(cell, definition, to, settings), definition);
    return readCell(cell, this.#request, this.#room);
  }

  moverOf(element: Element): Mover {
    const { definition, settings } = this;
    if (element === definition.element) return this.mover;
    if (this.#otherMover?.plan.from !== element)
      this.#otherMover = moverFor(definition.reading ?? READING, element, this.to, settings, settings.stride);
    return this.#otherMover;
  }

  /** Writes a layout's values to `target`, from its element `at`. */
  write(layout: Layout, target: NumberArray, at: number): void {
    const { record, size } = this.to;
    if (record) {
      record.check?.(layout.bytes, layout.start, layout.first ?? 0);
      copyInto(target, layout.bytes, at * size);
      return;
    }
    const done = this.moverOf(layout.element).move(layout.bytes, target, at, layout.count);
    if (done < layout.count) throw this.refusal(layout, done);
    if (layout.missing) for (const index of layout.missing) target[at + index] = NaN;
  }

  /** The error for the value that the kernels stopped at. */
  refusal({ element, bytes, start, first: before = 0 }: Omit<Layout, "count">, index: number): BlobError {
    const { stride = element.size } = this.settings;
    const offset = start === undefined ? undefined : start + Math.floor(index * stride);
    if (element.record) return element.record.refusal(bytes.subarray(index * stride), before + index, offset);
    // Bit fields start on a byte at every eighth value.
    const first = index - (index % 8);
    const count = index - first + 1;
    const natural = naturalOf(element);
    const values = newArray(natural, count);
    const part = bytes.subarray(first * stride, Math.ceil(index * stride + element.size));
    const toNatural = moverFor(
      this.definition.reading ?? READING,
      element,
      natural,
      { ...DEFAULTS, backend: "js" },
      stride,
    );
    if (toNatural.move(part, values, 0, count) < count) return badFrame(index, offset);
    return cannotConvert(values[count - 1], this.to, before + index, offset);
  }

  /** It may hold old memory, so all `count` values must be written. */
  #resultFor(count: number, into: NumberArray | undefined): NumberArray {
    return into ? roomIn(into, count) : newArray(this.to, count, true);
  }

  /** The bytes as the result, if their order and alignment allow. */
  #viewOf(bytes: Uint8Array, count: number, { plan }: Mover): NumberArray | undefined {
    const { byteOffset } = bytes;
    return plan.isCopy && byteOffset % (plan.stride | 0) === 0
      ? new this.to.Natural(bytes.buffer, byteOffset, count)
      : undefined;
  }

  #decodeLocated(cell: unknown, into: NumberArray | undefined): NumberArray {
    const direct = typeof cell === "string" && cell.length > LONGEST_LOAN && this.#decodeLongText(cell, into);
    if (direct) return direct;
    const layout = this.locate(cell);
    const { element, bytes, count, missing, borrowed } = layout;
    const view = this.#shares && !borrowed && !missing && this.#viewOf(bytes, count, this.moverOf(element));
    if (view) return view;
    const values = this.#resultFor(count, into);
    this.write(layout, values, 0);
    return values;
  }

  /** Bytes that need at most a swap are read straight into the result, which saves a buffer. In doubt: `undefined`. */
  #decodeLongText(text: string, into: NumberArray | undefined): NumberArray | undefined {
    const { isCopy, swapWidth } = this.mover.plan;
    const unbroken = (isCopy || swapWidth) && this.margins === 0 && asUnbroken(text, this.settings.encoding);
    const count = unbroken ? this.#countFor(unbroken.size) : 0;
    if (!unbroken || count === 0 || count > (into?.length ?? count)) return undefined;
    const values = this.#resultFor(count, into);
    const bytes = bytesOf(values);
    if (!readUnbroken(unbroken.text, unbroken.digits, bytes, this.settings.backend)) return undefined;
    if (this.#quickLook?.isSuspect(bytes, 0, bytes.length, this.definition.element)) return undefined;
    if (swapWidth) this.mover.move(bytes, values, 0, count);
    return values;
  }
}

export const decoderFor = /* @__PURE__ */ remembering((format: unknown, options, into) => {
  const { definition, settings } = describeCall(format, options, "Decoding");
  return new Decoder(definition, settings, into);
});
