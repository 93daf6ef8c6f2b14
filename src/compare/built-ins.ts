// The runtime's own code, as the rivals use it.
import { type ArrayType, type Element, hostOrder } from "../core/elements.js";
import { bufferSwap, type Swap } from "../engine/built-ins.js";

/** The typed array that holds such values, if the runtime has one. */
export function arrayTypeOf({ type, size, Natural }: Element): ArrayType | undefined {
  if (type === "f16") return (globalThis as { Float16Array?: ArrayType }).Float16Array;
  return size === Natural.BYTES_PER_ELEMENT ? Natural : undefined;
}

/** What takes such values between their order and the host's, if the runtime has it. */
export function reordering({ order, size }: Element): Swap | undefined {
  return order === hostOrder ? () => {} : bufferSwap(size);
}
