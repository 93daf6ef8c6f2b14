import { elementOfArray, unfilledBytes } from "../core/arrays.js";
import { binaryBytes, chunkBytes } from "../core/binary.js";
import type { Element, Swapper } from "../core/elements.js";
import { BlobError, describe, inRow, mistake } from "../core/errors.js";
import type { RecordLayout } from "../core/record-types.js";
import type { BackendOptions, Binary, Bytes, PipelineStream } from "../core/types.js";
import { groupSwapper } from "../engine/swap.js";
import type { FormatDefinition } from "../formats/definition.js";
import { readSettings } from "./description.js";
import { remembering } from "./remember.js";
import { transformStream } from "./transform-stream.js";

/** What a swap reverses: each group of so many bytes, or each number of a record of fixed size. */
export type SwapWidth = 2 | 3 | 4 | 8 | 16 | RecordLayout;

const WIDTHS: readonly unknown[] = [2, 3, 4, 8, 16];

/**
 * Changes endianness in place, in a buffer, a view or an array of them, and returns `data`. It reverses each group of
 * `width` bytes, by default a typed array's element size. With a record, it reverses each number where it lies, and leaves
 * text, booleans and padding alone. A batch is checked whole before any of it changes.
 *
 * @throws {BlobError} `BAD_LENGTH` if the bytes are not whole groups or records, `BAD_INPUT` for what is no buffer or
 * view, or `TOO_LARGE`.
 * @throws {TypeError} For a wrong option, a record whose size varies, or if plain bytes come without a `width`.
 * @throws {RangeError} For a `width` other than 2, 3, 4, 8, 16 or a record.
 * @example
 * swapBytes(Uint8Array.of(1, 2, 3, 4), 2); // → Uint8Array [2, 1, 4, 3]
 */
export function swapBytes<Data extends Binary | readonly Binary[]>(
  data: Data,
  width?: SwapWidth,
  options?: BackendOptions,
): Data {
  const given = prepared(width, options);
  const swapperOf = (item: unknown): Swapper => given ?? (prepared(elementSize(item), options) as Swapper);
  if (!Array.isArray(data)) {
    const bytes = bytesToSwap(data);
    checkWhole(bytes.length, swapperOf(data), width).swap(bytes);
    return data;
  }
  const batch: Uint8Array[] = new Array(data.length);
  for (let row = 0; row < data.length; row++) {
    try {
      batch[row] = bytesToSwap(data[row]);
      checkWhole(batch[row].length, swapperOf(data[row]), width);
    } catch (error) {
      throw inRow(error, row, { label: `buffer ${row}` });
    }
  }
  for (let row = 0; row < batch.length; row++) swapperOf(data[row]).swap(batch[row]);
  return data;
}

/**
 * A stream from bytes to bytes that changes their endianness, as `swapBytes` does. A group or a record may be split
 * between chunks. It changes no chunk that it is given.
 *
 * @throws {BlobError} As the stream's error: `BAD_LENGTH` if it ends inside a group or a record, or `BAD_INPUT` for a chunk
 * that is not bytes.
 * @throws {TypeError} For a wrong option, a missing `width`, or a record whose size varies.
 * @throws {RangeError} For a `width` other than 2, 3, 4, 8, 16 or a record.
 * @example
 * const swapped = new Blob([Uint8Array.of(1, 2, 3)]).stream().pipeThrough(createSwapStream(3));
 * const { value } = await swapped.getReader().read();
 * value; // → Uint8Array [3, 2, 1]
 */
export function createSwapStream(width: SwapWidth, options?: BackendOptions): PipelineStream<Binary, Bytes>;
export function createSwapStream(width: SwapWidth, options?: BackendOptions): TransformStream<Binary, Bytes> {
  const swapper = prepared(width, options);
  if (!swapper) throw mistake("width", "2, 3, 4, 8, 16 or a record", width);
  /** The start of a group that the last chunk ended in. */
  const carry = unfilledBytes(swapper.size);
  let received = 0;
  return transformStream({
    transform(chunk, controller) {
      const bytes = chunkBytes(chunk);
      const held = received % swapper.size;
      received += bytes.length;
      const taken = bytes.length - (received % swapper.size);
      if (taken <= 0) return carry.set(bytes, held);
      const whole = unfilledBytes(held + taken);
      whole.set(carry.subarray(0, held));
      whole.set(bytes.subarray(0, taken), held);
      carry.set(bytes.subarray(taken));
      swapper.swap(whole);
      controller.enqueue(whole);
    },
    flush: () => void checkWhole(received, swapper, width),
  });
}

const swapperFor = /* @__PURE__ */ remembering((width: unknown, options): Swapper | undefined => {
  const { kind, element, type } = Object(width) as Pick<FormatDefinition, "kind"> & {
    element?: Element;
    type?: unknown;
  };
  if (type === "record" && kind !== "bare")
    throw new TypeError("A record to swap must have a fixed size, and no format around it.");
  if (width !== undefined && !element?.record && !WIDTHS.includes(width))
    throw mistake("width", "2, 3, 4, 8 or 16, or a record", width, RangeError);
  const { backend } = readSettings(options, "swapBytes");
  return width === undefined
    ? undefined
    : (element?.record?.swapper(backend) ?? groupSwapper(width as number, backend));
});

/** `into` is passed on only to be refused. */
const prepared = (width: unknown, options: object | undefined): Swapper | undefined =>
  swapperFor(width, options, (options as { into?: unknown } | undefined)?.into);

function elementSize(data: unknown): number {
  const size = elementOfArray(data)?.size ?? 1;
  if (size === 1) throw new TypeError(`width must be given for ${describe(data)}: 2, 3, 4, 8 or 16.`);
  return size;
}

function bytesToSwap(data: unknown): Uint8Array {
  const bytes = binaryBytes(data);
  if (bytes) return bytes;
  throw new BlobError("BAD_INPUT", `Expected a buffer or a view to swap; got ${describe(data)}.`);
}

function checkWhole(length: number, swapper: Swapper, width: SwapWidth | undefined): Swapper {
  const extra = length % swapper.size;
  if (extra === 0) return swapper;
  const units = typeof width === "object" ? "records" : "groups";
  const message = `Found ${length} bytes, ${extra} more than whole ${units} of ${swapper.size}.`;
  throw new BlobError("BAD_LENGTH", message, { offset: length - extra });
}
