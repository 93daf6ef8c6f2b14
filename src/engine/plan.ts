// A plan is the steps of one job, with the sizes needed to cut it into windows.

import { BLOCK, type Kernels, type Step } from "../backends/kernels.js";
import { WINDOW_A, WINDOW_B, WINDOW_BYTES } from "../backends/workspace.js";
import { BYTE, type Element, naturalOf } from "../core/elements.js";
import type { Conversion } from "./reading-steps.js";
import { unwrappingSteps, wrappingSteps } from "./wrapping-steps.js";

/** Says which steps take one element to another. */
export interface Planner {
  /** From a typed array to stored bytes, and not the other way. */
  readonly encodes: boolean;
  steps(from: Element, to: Element, conversion: Conversion): Step[];
}

export const READING: Planner = { encodes: false, steps: unwrappingSteps };
export const WRITING: Planner = { encodes: true, steps: wrappingSteps };

export interface Plan {
  readonly steps: readonly Step[];
  /** Bytes of one value in the source, from one value to the next there, and of one value in the target. */
  readonly sourceSize: number;
  readonly stride: number;
  readonly targetSize: number;
  /** The places in `ARRAY_TYPES` of the source and the target. */
  readonly sourceArray: number;
  readonly targetArray: number;
  /** The width, where the whole job is one swap; else 0. */
  readonly swapWidth: number;
  readonly isCopy: boolean;
  /** Whether values lie so far apart that they are picked out, and the gaps never staged. */
  readonly sparse: boolean;
  /** Elements of the target for each value. */
  readonly targetLength: number;
  /** The window that takes the input. */
  readonly entry: number;
  /** The values that fit in a window at every step. */
  readonly chunk: number;
  /** Up to this many values, nothing beats one pass through a window. */
  readonly short: number;
}

/** Up to here, two copies through a window cost less than the view or the native call that would save them. */
const SHORT_BYTES = 2048;
const WIDEST_STAGED_STRIDE = 128;

interface Request extends Conversion {
  readonly planner: Planner;
  readonly from: Element;
  readonly to: Element;
  readonly stride: number;
}

export function makePlan(request: Request): Plan {
  const { planner, from, to, stride, scaled } = request;
  const steps = planner.steps(from, to, request);
  const sparse = stride > WIDEST_STAGED_STRIDE;
  // Between two steps a value may be a float64.
  const widest = Math.max(sparse ? from.size : stride, to.size, steps.length > 1 ? 8 : 0);
  const chunk = Math.floor(WINDOW_BYTES / widest / BLOCK) * BLOCK;
  const movesOnly = from.type === to.type && !scaled && !from.wrapping && !to.wrapping && stride === from.size;
  const isCopy = steps.length === 0 && stride === from.size;
  const swapWidth = movesOnly && !isCopy ? stride : 0;
  if (stride !== from.size && !sparse)
    steps.unshift((kernels, source, target, count) => kernels.gather(source, target, count, from.size | 0, stride | 0));
  if (steps.length === 0) steps.push((kernels, source, target, count) => kernels.copy(source, target, count, to.size));
  return {
    steps,
    sourceSize: from.size,
    stride,
    targetSize: to.size,
    sourceArray: planner.encodes && from.size === naturalOf(from).size ? from.array : BYTE.array,
    targetArray: planner.encodes ? BYTE.array : to.array,
    swapWidth,
    isCopy,
    sparse,
    targetLength: planner.encodes ? to.size : 1,
    // Steps alternate between the windows and end in A. A swap works in place.
    entry: swapWidth || steps.length % 2 === 0 ? WINDOW_A : WINDOW_B,
    chunk,
    short: sparse ? 0 : movesOnly ? Math.floor(SHORT_BYTES / stride) : chunk,
  };
}

/** A step that refuses a value shortens the job of the later ones, so the earliest fault is the one reported. */
export function runSteps(plan: Plan, kernels: Kernels, source: number, target: number, count: number): number {
  const { steps } = plan;
  let done = count | 0;
  let from = source;
  for (let step = 0, left = steps.length - 1; left >= 0; step++, left--) {
    const to = left === 0 ? target : left % 2 === 0 ? WINDOW_A : WINDOW_B;
    done = steps[step](kernels, from, to, done);
    from = to;
  }
  return done;
}

// A program uses few plans, and a short search by identity beats building a key for a Map.
const KEPT_PLANS = 32;
const recent: { request: Request; plan: Plan }[] = [];

export function planFor(
  planner: Planner,
  from: Element,
  to: Element,
  conversion: Conversion,
  stride = from.size,
): Plan {
  const { scaled, scale, bias, clamp } = conversion;
  for (let at = 0; at < recent.length; at++) {
    const kept = recent[at];
    const { request } = kept;
    if (request.from !== from || request.to !== to || request.stride !== stride) continue;
    if (request.planner !== planner || request.clamp !== clamp || request.scaled !== scaled) continue;
    if (scaled && (request.scale !== scale || !Object.is(request.bias, bias))) continue;
    if (at > 0) {
      recent[at] = recent[at - 1];
      recent[at - 1] = kept;
    }
    return kept.plan;
  }
  const request = { planner, from, to, stride, scaled, scale, bias, clamp };
  const plan = makePlan(request);
  recent[Math.min(recent.length, KEPT_PLANS - 1)] = { request, plan };
  return plan;
}
