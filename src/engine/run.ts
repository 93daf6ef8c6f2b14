// Carries out a plan by the shortest way that its size and the backend allow.

import { workspaceFor } from "../backends/choose.js";
import { residence } from "../backends/wasm/arenas.js";
import { WINDOW_A } from "../backends/workspace.js";
import { bytesOf, copyInto } from "../core/arrays.js";
import { BYTE } from "../core/elements.js";
import type { Backend, NumberArray } from "../core/types.js";
import { swapAfterCopy } from "./built-ins.js";
import { type Plan, runSteps } from "./plan.js";
import { runWindows } from "./windows.js";

/**
 * Moves the `count` values that make up `source` to `target`, from its element `at`.
 * Returns `count`, or the index of the first value that the target cannot hold.
 */
export function run(
  plan: Plan,
  backend: Backend,
  source: NumberArray,
  target: NumberArray,
  at: number,
  count: number,
): number {
  return (count <= plan.short ? runShort : runLong)(plan, backend, source, target, at, count);
}

/** One pass through a window. It makes no view and never reads `buffer`: either would cost more than the job. */
function runShort(
  plan: Plan,
  backend: Backend,
  source: NumberArray,
  target: NumberArray,
  at: number,
  count: number,
): number {
  const plainCopy = plan.isCopy && backend !== "wasm";
  const space = workspaceFor(plainCopy ? "js" : backend);
  const window = plainCopy ? WINDOW_A : plan.entry;
  copyInto(space.input(window, plan.sourceArray), source, 0);
  const done = plainCopy ? count : runSteps(plan, space.kernels, window, WINDOW_A, count);
  if (done === count) copyInto(target, space.result(plan.targetArray, Math.ceil(count * plan.targetLength)), at);
  return done;
}

function runLong(
  plan: Plan,
  backend: Backend,
  source: NumberArray,
  target: NumberArray,
  at: number,
  count: number,
): number {
  const size = Math.ceil(count * plan.targetSize);
  const input = plan.sourceArray === BYTE.array ? (source as Uint8Array) : bytesOf(source);
  const output = new Uint8Array(target.buffer, target.byteOffset + at * target.BYTES_PER_ELEMENT, size);
  const swap = backend === "auto" ? swapAfterCopy(plan.swapWidth) : undefined;
  if (swap || (plan.isCopy && backend !== "wasm")) {
    output.set(input);
    swap?.call(output);
    return count;
  }
  if (count <= plan.chunk && !plan.sparse) return runShort(plan, backend, source, target, at, count);
  // An arena that holds the target or the source has every kernel, and saves that side its staging.
  const arena = backend === "js" ? undefined : (residence(output) ?? residence(input));
  return runWindows(plan, arena ?? workspaceFor(backend), input, output, count);
}
