// The contestant `copy`. Some processors copy many times more slowly where the target starts just after the source, as
// counted within a page. Two arrays that are allocated in turn often lie so, and cutting both from one rules that out.
import { newBytes } from "../core/arrays.js";
import type { Work } from "./race.js";

const PAGE = 4096;
/** A larger pair may not fit in one array. Such arrays get pages of their own, and so start alike. */
const MOST_IN_ONE = 2 ** 28;

/** A source and a target that start half a page apart. */
export function copyEnds(bytes: number): [source: Uint8Array, target: Uint8Array] {
  if (bytes > MOST_IN_ONE) return [newBytes(bytes).fill(1), newBytes(bytes)];
  const distance = Math.ceil(bytes / PAGE) * PAGE + PAGE / 2;
  const memory = newBytes(distance + bytes).fill(1);
  return [memory.subarray(0, bytes), memory.subarray(distance)];
}

export function copying(bytes: number): Work {
  const [source, target] = copyEnds(bytes);
  return () => target.set(source);
}
