// The integer that a count or a size is stored in.
import { ELEMENTS, type Element } from "../core/elements.js";
import { oneOf } from "../core/errors.js";

export function integerElement(argument: string, format: unknown): Element {
  const integers = [...ELEMENTS.values()].filter(({ float }) => !float).map(({ name }) => name);
  return ELEMENTS.get(oneOf(argument, format, integers)) as Element;
}

/** Writes a count that fits to the start of `bytes`, and returns them. */
export function writeCount(bytes: Uint8Array, count: number, { size, order }: Element): Uint8Array {
  for (let byte = 0, rest = count; byte < size; byte++, rest = Math.floor(rest / 256)) {
    bytes[order === "le" ? byte : size - 1 - byte] = rest % 256;
  }
  return bytes;
}
