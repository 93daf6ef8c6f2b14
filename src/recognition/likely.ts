// Whether bytes may be real values of a type.
import type { Element } from "../core/elements.js";

/** The highest byte of a float holds its sign and most of its exponent. */
export function topByteAt({ size, order }: Element): number {
  return order === "le" ? size - 1 : 0;
}

/** Whether floats are all zero or within some ten orders of magnitude of 1. Integers may be anything. */
export function areLikely(bytes: Uint8Array, element: Element): boolean {
  const { size, float, type } = element;
  const reach = size === 8 ? 3 : type === "f16" ? 60 : 16;
  for (let at = 0; float && at + size <= Math.min(bytes.length, 4096); at += size) {
    const top = bytes[at + topByteAt(element)] & 0x7f;
    if (Math.abs(top - 0x3f) > reach && bytes.subarray(at, at + size).some((byte) => byte & 0x7f)) return false;
  }
  return true;
}
