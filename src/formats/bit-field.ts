import { type Element, elementOf, integerRange } from "../core/elements.js";
import type { NumberType } from "../core/types.js";

const made = new Map<string, Element>();

/** The element for integers of `width` bits. Each is made once, so that its plans are found again. */
export function bitField(width: number, kind: "msb" | "lsb", signed: boolean): Element {
  const name = `${signed ? "signed " : ""}${width}-bit ${kind} fields`;
  let element = made.get(name);
  if (!element) {
    const sign = signed ? "i" : "u";
    const natural = elementOf(`${sign}${[8, 16, 32, 64].find((bits) => width <= bits)}` as NumberType);
    // Kernels give flags as bytes, and other fields as the lanes that convert fastest.
    const lane = width === 1 && !signed ? natural : width < 32 ? elementOf("i32") : natural;
    const range = integerRange(width, signed);
    element = { ...natural, ...range, name, size: width / 8, wrapping: { kind, inner: { ...lane, ...range } } };
    made.set(name, element);
  }
  return element;
}
