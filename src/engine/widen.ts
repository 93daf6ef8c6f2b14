// `TypedArray.set` widens in one vectorised pass, which no staged kernel can match.
import { WINDOW_A, WINDOW_BYTES, type Workspace } from "../backends/workspace.js";
import { copyInto, mayOverlap } from "../core/arrays.js";
import type { NumberArray } from "../core/types.js";
import type { Plan } from "./plan.js";

/** Carries out a plan that `widens`, and returns `true`, unless the places of its arrays rule that out. */
export function widen(
  { from, to, Target }: Plan,
  space: Workspace,
  source: NumberArray,
  target: NumberArray,
  at: number,
  count: number,
): boolean {
  const { size, Natural } = from;
  const { buffer, byteOffset } = source;
  if (Target === Uint8Array) {
    if ((target.byteOffset + at) % to.size) return false;
    copyInto(new to.Natural(target.buffer, target.byteOffset + at, count), source, 0);
  } else if (byteOffset % size === 0) copyInto(target, new Natural(buffer, byteOffset, count), at);
  else if (mayOverlap(source, target)) return false;
  else {
    // A copy to a window aligns the values.
    for (let first = 0; first < count; first += WINDOW_BYTES / size) {
      const length = Math.min(WINDOW_BYTES / size, count - first);
      space.bytes.set(new Uint8Array(buffer, byteOffset + first * size, length * size), WINDOW_A);
      copyInto(target, new Natural(space.buffer, WINDOW_A, length), at + first);
    }
  }
  return true;
}
