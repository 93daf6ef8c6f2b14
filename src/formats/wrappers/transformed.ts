import { binaryBytes } from "../../core/binary.js";
import { BlobError, mistake, oneOf } from "../../core/errors.js";
import type { FieldTypes, RecordFormat } from "../../core/record-types.js";
import type { Binary, Format, OwnLayout } from "../../core/types.js";
import { definitionOf } from "../numbers.js";
import { thenWrapping, type Wrapped, wrap } from "./wrapper.js";

/** The two directions of `transformed`. Neither may be async. */
export interface Transform {
  /** Takes a cell's bytes, which it must not change, and gives bytes in the inner format. */
  read(cell: Uint8Array): Binary;
  /** The reverse. Without it the format cannot be encoded. */
  write?: ((bytes: Uint8Array) => Binary) | undefined;
}

/**
 * A format of values or records inside anything that a function of yours can undo, such as zstd or a header that varies
 * in size.
 *
 * @throws {TypeError} For a wrong format, or if `read` or `write` is no function. In use, if either gives no bytes, or
 * for encoding without `write`.
 * @throws {BlobError} In use: `BAD_INPUT` if your function throws, with its error as the `cause`. A `BlobError` of
 * yours keeps its code.
 * @example
 * const point = record({ x: "u8", y: "u8" }, { layout: "packed" });
 * const format = transformed(point, { read: (cell) => cell.subarray(cell[0]) });
 * codec(format).decode(Uint8Array.of(2, 9, 7, 8)).y; // → Uint8Array [8]
 */
export function transformed<Fields extends FieldTypes>(
  format: RecordFormat<Fields>,
  transform: Transform,
): RecordFormat<Fields>;
/**
 * A format that reads `format` inside anything that a function of yours can undo, such as zstd or a header that varies
 * in size.
 *
 * @throws {TypeError} For a wrong format, or if `read` or `write` is no function. In use, if either gives no bytes, or
 * for encoding without `write`.
 * @throws {BlobError} In use: `BAD_INPUT` if your function throws, with its error as the `cause`. A `BlobError` of
 * yours keeps its code.
 * @example
 * const format = transformed("u16be", { read: (cell) => cell.subarray(cell[0]) });
 * codec(format).decode(Uint8Array.of(2, 9, 0, 7)); // → Uint16Array [7]
 */
export function transformed<F extends Format>(format: F, transform: Transform): Wrapped<F> & OwnLayout;
export function transformed(format: unknown, transform: Transform): unknown {
  const inner = definitionOf(format);
  const { read, write, ...others } = transform ?? {};
  if (transform?.constructor === Object)
    for (const other in others) oneOf("An option's name", other, ["read", "write"]);
  if (typeof read !== "function") throw mistake("read", "a function", read);
  if (write !== undefined && typeof write !== "function") throw mistake("write", "a function", write);

  function call(name: string, change: (bytes: Uint8Array) => unknown, bytes: Uint8Array): Uint8Array {
    let result: unknown;
    try {
      result = change.call(transform, bytes);
    } catch (cause) {
      const code = cause instanceof BlobError ? cause.code : "BAD_INPUT";
      throw new BlobError(code, `The format's ${name} failed: ${(cause as Error)?.message ?? String(cause)}`, {
        cause,
      });
    }
    const changed = binaryBytes(result);
    if (!changed) throw mistake(`What ${name} returns`, "a buffer or a view", result);
    return changed;
  }

  return wrap(inner, {
    part: undefined,
    runsCode: true,
    spell: (name) => `transformed(${name}, …)`,
    open: (cell) => ({ bytes: call("read", read, cell), place: "In what read gave" }),
    write(count, shape) {
      if (!write) throw new TypeError("This transformed format cannot be encoded: it has no write.");
      return thenWrapping(inner.write(count, shape), (blob) => call("write", write, blob));
    },
  });
}
