// A plan is the steps of one job, with the sizes needed to cut it into windows.
import { BYTE, type Element, naturalOf } from "../elements.js";
import { BLOCK, type Step } from "./kernels.js";
import { type Conversion, swapStep } from "./steps.js";
import { WINDOW_BYTES } from "./workspace.js";
import { decodingSteps, encodingSteps } from "./wrapping.js";

export interface Plan {
  /** None where the job is a plain copy. */
  readonly steps: readonly Step[];
  /** Bytes of one value in the source, from one value to the next there, and of one value in the target. */
  readonly sourceSize: number;
  readonly stride: number;
  readonly targetSize: number;
  /** The places in `ARRAY_TYPES` of the source and the target. */
  readonly sourceArray: number;
  readonly targetArray: number;
  /** The values that fit in a window at every step. */
  readonly chunk: number;
  /** Whether values lie so far apart that they are picked out, and the gaps never staged. */
  readonly sparse: boolean;
  /** The width, where the whole job is one swap; else 0. */
  readonly swapWidth: number;
}

const WIDEST_STAGED_STRIDE = 128;

function chunkFor(bytesPerValue: number): number {
  return Math.floor(WINDOW_BYTES / bytesPerValue / BLOCK) * BLOCK;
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
  const swapWidth = movesOnly && steps.length === 1 && stride === from.size ? stride : 0;
  // Between two steps a value may be a float64.
  const between = steps.length > 1 ? 8 : 0;
  const sparse = stride > WIDEST_STAGED_STRIDE;
  if (stride !== from.size && !sparse) steps.unshift((k, s, t, n) => k.gather(s, t, n, from.size, stride));
  return {
    steps,
    sourceSize: from.size,
    stride,
    targetSize: to.size,
    sourceArray: encoding && from.size === naturalOf(from).size ? from.array : BYTE.array,
    targetArray: encoding ? BYTE.array : to.array,
    chunk: chunkFor(Math.max(sparse ? from.size : stride, to.size, between)),
    sparse,
    swapWidth,
  };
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
  swapPlans[width] ??= {
    steps: [swapStep(width)],
    sourceSize: width,
    stride: width,
    targetSize: width,
    sourceArray: BYTE.array,
    targetArray: BYTE.array,
    chunk: chunkFor(width),
    sparse: false,
    swapWidth: width,
  };
  return swapPlans[width];
}
