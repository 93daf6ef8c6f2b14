// Carries out a plan, one window at a time.
import { bytesOf, copyInto, mayOverlap } from "../arrays.js";
import { ARRAY_ELEMENTS, BYTE } from "../elements.js";
import type { Backend, NumberArray } from "../types.js";
import { chooseWorkspace, residence } from "./choose.js";
import { BLOCK, type Kernels } from "./kernels.js";
import type { Plan } from "./plan.js";
import { copyStrided } from "./strided.js";
import { WINDOW_A, WINDOW_B, type Workspace } from "./workspace.js";

/** Up to here, two copies through a window cost less than the byte view that one copy needs. */
const SHORT_COPY_BYTES = 2048;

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
  const size = Math.ceil(count * plan.targetSize);
  const unit = ARRAY_ELEMENTS[plan.targetArray].size;
  const plainCopy = plan.steps.length === 0 && !plan.sparse && backend !== "wasm";
  const home = backend === "js" || plainCopy ? undefined : (residence(target) ?? residence(source));

  if (!home && !plan.sparse && (plainCopy ? size <= SHORT_COPY_BYTES : count <= plan.chunk)) {
    const space = chooseWorkspace(plainCopy ? "js" : backend, count);
    const window = entryWindow(plan, backend);
    copyInto(space.input(window, plan.sourceArray), source, 0);
    const done = plainCopy ? count : runSteps(plan, space.kernels, window, WINDOW_A, count);
    if (done === count) copyInto(target, space.result(plan.targetArray, size / unit), at);
    return done;
  }

  const input = bytesOf(source);
  const output = new Uint8Array(target.buffer, target.byteOffset + at * unit, size);
  if (!plainCopy) return runWindows(plan, home ?? chooseWorkspace(backend, count), input, output, count);
  output.set(input);
  return count;
}

/** Steps alternate between the windows and end in A, so their number decides where the input goes. */
function entryWindow(plan: Plan, backend?: Backend): number {
  const steps = plan.steps.length || (backend === "auto" || backend === "js" ? 0 : 1);
  return steps % 2 === 0 || plan.swapWidth > 0 ? WINDOW_A : WINDOW_B;
}

/** A step that refuses a value shortens the job of the later ones, so the earliest fault is the one reported. */
function runSteps(plan: Plan, kernels: Kernels, source: number, target: number, count: number): number {
  const { steps } = plan;
  if (steps.length === 0) return kernels.copy(source, target, count, plan.targetSize);
  let done = count;
  let from = source;
  for (let step = 0, left = steps.length - 1; left >= 0; step++, left--) {
    const to = left === 0 ? target : left % 2 === 0 ? WINDOW_A : WINDOW_B;
    done = steps[step](kernels, from, to, done);
    from = to;
  }
  return done;
}

function runWindows(plan: Plan, space: Workspace, source: Uint8Array, target: Uint8Array, count: number): number {
  const { chunk, stride, sourceSize, targetSize } = plan;
  const { kernels } = space;
  const { buffer, byteOffset: sourceAt } = source;
  const targetAt = target.byteOffset;
  const sourceInside = buffer === space.buffer && !plan.sparse;
  const targetInside = target.buffer === space.buffer;
  const window = entryWindow(plan);

  const compute = (first: number, length: number, output: number): number => {
    const start = sourceAt + first * stride;
    if (sourceInside) return runSteps(plan, kernels, start, output, length);
    const part = new Uint8Array(buffer, start, Math.ceil((length - 1) * stride + sourceSize));
    if (plan.sparse) copyStrided(part, stride, space.bytes.subarray(window), sourceSize, sourceSize, length);
    else space.bytes.set(part, window);
    return runSteps(plan, kernels, window, output, length);
  };
  const deliver = (first: number, length: number): void => {
    const size = Math.ceil(length * targetSize);
    if (targetInside) kernels.copy(WINDOW_A, targetAt + first * targetSize, size, 1);
    else copyInto(target, space.result(BYTE.array, size), first * targetSize);
  };
  /** Calls `visit` on each chunk from `start` to `end`, and returns where it stopped. */
  const eachChunk = (start: number, end: number, visit: (first: number, length: number) => number): number => {
    for (let first = start; first < end; first += chunk) {
      const length = Math.min(chunk, end - first);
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
  const done = eachChunk(0, direct, (first, length) => compute(first, length, targetAt + first * targetSize));
  return done < direct ? done : eachChunk(direct, count, stage);
}
