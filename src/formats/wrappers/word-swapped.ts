// Modbus sends a wide value as 16-bit registers, often the lowest first. Swapping the two bytes of each word then
// gives the plain value in the other byte order:
//
//   "f32be"               a0 a1 a2 a3
//   wordSwapped("f32be")  a2 a3 a0 a1
//   "f32le"               a3 a2 a1 a0
import { ELEMENTS, type Element, elementOf } from "../../core/elements.js";
import { oneOf } from "../../core/errors.js";
import type { ByteOrder } from "../../core/types.js";
import { UNWRAPPING } from "../../engine/wrapping-steps.js";
import type { FormatDefinition } from "../definition.js";
import { NumberDefinition } from "../numbers.js";
import type { Wrapped } from "./wrapper.js";

const made = new Map<string, FormatDefinition>();

/**
 * A 32- or 64-bit number format with each value's 16-bit words in reverse order, as Modbus often sends them. It is a
 * number format itself.
 *
 * @throws {TypeError} If `format` is no 32- or 64-bit number format.
 * @example
 * codec(wordSwapped("u32be")).encode([0x01020304]); // → <Buffer 03 04 01 02>
 */
export function wordSwapped<F extends `${"u" | "i" | "f"}${32 | 64}${ByteOrder}`>(
  format: F,
): Wrapped<F> & { readonly bare: true };
export function wordSwapped(format: string): unknown {
  let definition = made.get(format);
  if (!definition) {
    const wide = [...ELEMENTS.values()].filter(({ size }) => size >= 4).map(({ name }) => name);
    const plain = ELEMENTS.get(oneOf("wordSwapped's format", format, wide)) as Element;
    const inner = elementOf(plain.type, plain.order === "le" ? "be" : "le");
    definition = new NumberDefinition(
      {
        ...plain,
        name: `wordSwapped("${format}")`,
        wrapping: { kind: "words", inner },
      },
      UNWRAPPING,
    );
    made.set(format, definition);
  }
  return definition;
}
