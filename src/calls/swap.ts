import { tripleKernels } from "../backends/js/triples.js";
import type { Step } from "../backends/workspace.js";
import { elementOfArray } from "../core/arrays.js";
import { binaryBytes } from "../core/binary.js";
import { BYTE } from "../core/elements.js";
import { BlobError, describe, inRow, mistake } from "../core/errors.js";
import { DEFAULTS } from "../core/options.js";
import type { Backend, BackendOptions, Binary } from "../core/types.js";
import { swapInPlace } from "../engine/built-ins.js";
import { Mover } from "../engine/mover.js";
import { makePlan } from "../engine/plan.js";
import { swapStep } from "../engine/reading-steps.js";
import { remembering } from "./remember.js";
import { readSettings } from "./settings.js";

const WIDTHS: readonly unknown[] = [2, 3, 4, 8, 16];

/**
 * Changes endianness in place: reverses each group of `width` bytes in a buffer, a view or an array of them, and
 * returns `data`. `width` defaults to a typed array's element size. A batch is checked whole before any of it changes.
 *
 * @throws {BlobError} `BAD_LENGTH` if the bytes are not whole groups, `BAD_INPUT` for what is no buffer or view, or
 * `TOO_LARGE`.
 * @throws {TypeError} For a wrong option, or if plain bytes come without a `width`.
 * @throws {RangeError} For a `width` other than 2, 3, 4, 8 or 16.
 * @example
 * swapBytes(Uint8Array.of(1, 2, 3, 4), 2); // → Uint8Array [2, 1, 4, 3]
 */
export function swapBytes<Data extends Binary | readonly Binary[]>(
  data: Data,
  width?: 2 | 3 | 4 | 8 | 16,
  options?: BackendOptions,
): Data {
  const backend = backendFor(width, options, (options as { into?: unknown } | undefined)?.into);
  if (!Array.isArray(data)) {
    swap(checkedBytes(data, width), width ?? elementSize(data), backend);
    return data;
  }
  const batch: Uint8Array[] = new Array(data.length);
  for (let row = 0; row < data.length; row++) {
    try {
      batch[row] = checkedBytes(data[row], width);
    } catch (error) {
      throw inRow(error, row, `buffer ${row}`);
    }
  }
  for (let row = 0; row < batch.length; row++) swap(batch[row], width ?? elementSize(data[row]), backend);
  return data;
}

const backendFor = /* @__PURE__ */ remembering((width: unknown, options) => {
  if (width !== undefined && !WIDTHS.includes(width)) throw mistake("width", "2, 3, 4, 8 or 16", width, RangeError);
  return readSettings(options, "swapBytes").backend;
});

const movers: Record<Backend, Mover[]> = { auto: [], wasm: [], js: [] };

/** A swap is planned as a move of `width` bytes, from bytes to bytes. */
function swapMover(width: number, backend: Backend): Mover {
  if (!movers[backend][width]) {
    const group = { ...BYTE, size: width };
    const swap3: Step = (space, source, target, count) => space.kernels(tripleKernels).swap3(source, target, count);
    const direction = { encodes: true, steps: () => [width === 3 ? swap3 : swapStep(width)] };
    movers[backend][width] = new Mover(makePlan(direction, group, group, DEFAULTS, width), backend);
  }
  return movers[backend][width];
}

function swap(bytes: Uint8Array, width: number, backend: Backend): void {
  const builtIn = backend === "auto" ? swapInPlace(width, bytes) : undefined;
  if (builtIn) builtIn.call(bytes);
  else swapMover(width, backend).move(bytes, bytes, 0, bytes.length / width);
}

function elementSize(data: unknown): number {
  const size = elementOfArray(data)?.size ?? 1;
  if (size === 1) throw new TypeError(`width must be given for ${describe(data)}: 2, 3, 4, 8 or 16.`);
  return size;
}

function checkedBytes(data: unknown, width: number | undefined): Uint8Array {
  const bytes = binaryBytes(data);
  if (!bytes) throw new BlobError("BAD_INPUT", `Expected a buffer or a view to swap; got ${describe(data)}.`);
  const { length } = bytes;
  const extra = length % (width ?? elementSize(data));
  if (extra === 0) return bytes;
  const message = `Found ${length} bytes, ${extra} more than whole groups of ${width}.`;
  throw new BlobError("BAD_LENGTH", message, { offset: length - extra });
}
