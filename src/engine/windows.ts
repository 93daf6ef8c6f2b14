// Input of any size goes through the windows a chunk at a time, unless it already lies where the kernels reach.

import { moveKernels } from "../backends/js/move.js";
import { BLOCK } from "../backends/kernels.js";
import { WINDOW_A, type Workspace } from "../backends/workspace.js";
import { copyInto, mayOverlap } from "../core/arrays.js";
import type { Plan } from "./plan.js";
import { copyStrided } from "./strided.js";

export function runWindows(
  plan: Plan,
  space: Workspace,
  source: Uint8Array,
  target: Uint8Array,
  count: number,
): number {
  const { chunk, stride, entry: window } = plan;
  const sourceSize = plan.from.size;
  const targetSize = plan.to.size;
  const { buffer, byteOffset: sourceAt } = source;
  const targetAt = target.byteOffset;
  const sourceInside = buffer === space.buffer && !plan.sparse;
  const targetInside = target.buffer === space.buffer;

  const compute = (first: number, length: number, output: number): number => {
    const start = sourceAt + first * stride;
    if (sourceInside) return plan.run(space, start | 0, output | 0, length | 0);
    const part = new Uint8Array(buffer, start, Math.ceil((length - 1) * stride + sourceSize));
    if (plan.sparse) copyStrided(part, stride, space.bytes.subarray(window), sourceSize, sourceSize, length);
    else space.bytes.set(part, window);
    return plan.run(space, window, output | 0, length | 0);
  };
  const deliver = (first: number, length: number): void => {
    const size = Math.ceil(length * targetSize);
    if (targetInside) space.kernels(moveKernels).copy(WINDOW_A, targetAt + first * targetSize, size, 1);
    else copyInto(target, space.windowA.first(size), first * targetSize);
  };
  /** Calls `visit` on each chunk from `start` to `end`, and returns where it stopped. */
  const eachChunk = (
    start: number,
    end: number,
    visit: (first: number, length: number) => number,
    step = chunk,
  ): number => {
    for (let first = start; first < end; first += step) {
      const length = Math.min(step, end - first);
      const done = visit(first, length);
      if (done < length) return first + done;
    }
    return end;
  };
  const stage = (first: number, length: number): number => {
    const done = compute(first, length, WINDOW_A);
    if (done === length) deliver(first, length);
    return done;
  };

  if (mayOverlap(source, target) && !(plan.swapWidth > 0 && sourceAt === targetAt)) {
    // A dry run comes first, because a call that throws must not have changed its input.
    const done = eachChunk(0, count, (first, length) => compute(first, length, WINDOW_A));
    if (done < count) return done;
    // A chunk whose output reaches past its input would overwrite later input, so those go last, in reverse.
    const reachesAhead = (first: number): boolean => targetAt - sourceAt > (first + chunk) * (stride - targetSize);
    const firsts = Array.from({ length: Math.ceil(count / chunk) }, (_, index) => index * chunk);
    for (const first of [...firsts.filter((first) => !reachesAhead(first)), ...firsts.filter(reachesAhead).reverse()]) {
      stage(first, Math.min(chunk, count - first));
    }
    return count;
  }

  // Kernels write past their last value, so the end of a resident target still goes through the window.
  const direct = targetInside ? Math.max(0, Math.floor(count / BLOCK) - 2) * BLOCK : 0;
  // A single kernel between resident arrays needs no window. It still returns now and then, so that an engine
  // can swap in its optimised code.
  const step = sourceInside && plan.singleStep ? 32 * chunk : chunk;
  const done = eachChunk(0, direct, (first, length) => compute(first, length, targetAt + first * targetSize), step);
  return done < direct ? done : eachChunk(direct, count, stage);
}
