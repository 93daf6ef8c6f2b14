// What a decoder checks beside the format's own header.
import type { Element } from "../core/elements.js";
import { BlobError, mistake, restate } from "../core/errors.js";
import type { Settings } from "../core/options.js";
import type { FormatDefinition, Layout } from "../formats/definition.js";
import { countOf } from "../formats/header.js";

export function checkPlacing(
  { bare, takesStride, name, element }: FormatDefinition,
  { stride, offset }: Settings,
): void {
  const refused = stride !== undefined && !takesStride ? "stride" : offset !== undefined && !bare && "offset";
  if (refused) throw new TypeError(`${refused} is for number formats; ${name} has a layout of its own.`);
  if (stride && stride < element.size)
    throw mistake("stride", `at least ${element.size} for ${name}`, stride, RangeError);
}

export function checkShape({ count, shape = [count] }: Layout, expected: readonly number[]): void {
  // Postgres stores every empty array alike.
  if (`${shape}` === `${expected}` || (`${shape}` === "0" && countOf(expected) === 0)) return;
  throw new BlobError("BAD_LENGTH", `Found the shape [${shape}], but shape is [${expected}].`);
}

/** pg and mysql2 parse arrays and vectors themselves. Such an array with `length` items gets an error that says so. */
export function alreadyValues(error: unknown, cell: unknown, length: number | undefined, to: Element): unknown {
  if (!(error instanceof BlobError && Array.isArray(cell) && cell.length === length && typeof cell[0] === "number"))
    return error;
  return restate(
    error,
    `The array has ${length} items, so these are already the values. Use ${to.Natural.name}.from(list${to.size === 8 && !to.float ? ", BigInt" : ""}).`,
  );
}

export function nullElement(index: number, to: Element): BlobError {
  const cure = `${to.float ? "" : 'as: "f64" and '}nulls: "nan"`;
  return new BlobError("NULL_ELEMENT", `Value ${index} is NULL. Give ${cure} to read it as NaN.`, { index });
}
