// A plan is the steps of one job, with the sizes needed to cut it into windows.
import { ARRAY_ELEMENTS, BYTE, type Element, naturalOf } from "../elements.js";
import { BLOCK, type Kernels, type Step } from "./kernels.js";
import { type Conversion, swapStep } from "./steps.js";
import { WINDOW_A, WINDOW_B, WINDOW_BYTES } from "./workspace.js";
import { decodingSteps, encodingSteps } from "./wrapping.js";

/** What a plan is made from. */
interface Job {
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
}

export interface Plan extends Job {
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

function complete(job: Job): Plan {
  const { sourceSize, stride, targetSize, swapWidth } = job;
  const sparse = stride > WIDEST_STAGED_STRIDE;
  const gather: Step = (k, s, t, n) => k.gather(s, t, n, sourceSize | 0, stride | 0);
  const steps = stride === sourceSize || sparse ? job.steps : [gather, ...job.steps];
  const isCopy = steps.length === 0 && !sparse;
  // Between two steps a value may be a float64.
  const widest = Math.max(sparse ? sourceSize : stride, targetSize, job.steps.length > 1 ? 8 : 0);
  const chunk = Math.floor(WINDOW_BYTES / widest / BLOCK) * BLOCK;
  return {
    steps: steps.length > 0 ? steps : [(k, s, t, n) => k.copy(s, t, n, targetSize)],
    sourceSize,
    stride,
    targetSize,
    sourceArray: job.sourceArray,
    targetArray: job.targetArray,
    swapWidth,
    isCopy,
    sparse,
    targetLength: targetSize / ARRAY_ELEMENTS[job.targetArray].size,
    // Steps alternate between the windows and end in A. A swap works in place.
    entry: swapWidth || (steps.length > 0 && steps.length % 2 === 0) ? WINDOW_A : WINDOW_B,
    chunk,
    short: sparse ? 0 : isCopy || swapWidth ? Math.floor(SHORT_BYTES / stride) : chunk,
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

interface Request extends Conversion {
  readonly from: Element;
  readonly to: Element;
  readonly stride: number;
  readonly encoding: boolean;
}

function makePlan(request: Request): Plan {
  const { from, to, stride, encoding } = request;
  const steps = encoding ? encodingSteps(from, to, request) : decodingSteps(from, to, request);
  const movesOnly = from.type === to.type && !request.scaled && !from.wrapping && !to.wrapping;
  return complete({
    steps,
    sourceSize: from.size,
    stride,
    targetSize: to.size,
    sourceArray: encoding && from.size === naturalOf(from).size ? from.array : BYTE.array,
    targetArray: encoding ? BYTE.array : to.array,
    swapWidth: movesOnly && steps.length === 1 && stride === from.size ? stride : 0,
  });
}

// A program uses few plans, and a short search by identity beats building a key for a Map.
const KEPT_PLANS = 32;
const recent: { request: Request; plan: Plan }[] = [];

/** The plan from stored bytes to a typed array or, when `encoding`, from a typed array to stored bytes. */
export function planFor(from: Element, to: Element, conversion: Conversion, stride: number, encoding: boolean): Plan {
  const { scaled, scale, bias, clamp } = conversion;
  for (let at = 0; at < recent.length; at++) {
    const kept = recent[at];
    const { request } = kept;
    if (request.from !== from || request.to !== to || request.stride !== stride) continue;
    if (request.encoding !== encoding || request.clamp !== clamp || request.scaled !== scaled) continue;
    if (scaled && (request.scale !== scale || !Object.is(request.bias, bias))) continue;
    if (at > 0) {
      recent[at] = recent[at - 1];
      recent[at - 1] = kept;
    }
    return kept.plan;
  }
  const request = { from, to, stride, encoding, scaled, scale, bias, clamp };
  const plan = makePlan(request);
  recent[Math.min(recent.length, KEPT_PLANS - 1)] = { request, plan };
  return plan;
}

const swapPlans: Plan[] = [];

/** The plan that reverses each group of `width` bytes. */
export function swapPlan(width: number): Plan {
  swapPlans[width] ??= complete({
    steps: [swapStep(width)],
    sourceSize: width,
    stride: width,
    targetSize: width,
    sourceArray: BYTE.array,
    targetArray: BYTE.array,
    swapWidth: width,
  });
  return swapPlans[width];
}
