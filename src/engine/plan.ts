// A plan is the steps of one job, with the sizes needed to cut it into windows.
import { moveKernels } from "../backends/js/move.js";
import { BLOCK } from "../backends/kernels.js";
import type { Step } from "../backends/workspace.js";
import { WINDOW_A, WINDOW_B, WINDOW_BYTES } from "../backends/workspace.js";
import { type ArrayType, type Element, naturalOf } from "../core/elements.js";
import { type Conversion, readingSteps } from "./reading-steps.js";

/** Says which steps take one element to another. */
export interface Direction {
  /** From a typed array to stored bytes, and not the other way. */
  readonly encodes: boolean;
  steps(from: Element, to: Element, conversion: Conversion): Step[];
}

export const READING: Direction = { encodes: false, steps: readingSteps };

export interface Plan {
  /** All the steps, one after another. Between two of them the values lie in a window. */
  readonly run: Step;
  readonly singleStep: boolean;
  readonly from: Element;
  readonly to: Element;
  /** Bytes from one value to the next in the source. */
  readonly stride: number;
  /** The kinds of array that the job takes and fills. */
  readonly Source: ArrayType;
  readonly Target: ArrayType;
  /** The width, where the whole job is one swap; else 0. */
  readonly swapWidth: number;
  readonly isCopy: boolean;
  /** Whether the whole job is one that `TypedArray.set` can do. */
  readonly widens: boolean;
  /** Whether values lie so far apart that they are picked out, and the gaps never staged. */
  readonly sparse: boolean;
  /** The window that takes the input. */
  readonly entry: number;
  /** The values that fit in a window at every step. */
  readonly chunk: number;
}

const WIDEST_STAGED_STRIDE = 128;

export function makePlan(
  direction: Direction,
  from: Element,
  to: Element,
  conversion: Conversion,
  stride: number,
): Plan {
  const steps = direction.steps(from, to, conversion);
  const dense = stride === from.size;
  const sparse = !dense && stride > WIDEST_STAGED_STRIDE;
  // Between two steps a value may be a float64.
  const widest = Math.max(sparse ? from.size : stride, to.size, steps.length > 1 ? 8 : 0);
  const movesOnly = from.type === to.type && !conversion.scaled && !from.wrapping && !to.wrapping && dense;
  const isCopy = steps.length === 0 && dense;
  const swapWidth = movesOnly && !isCopy ? stride : 0;
  if (!dense && !sparse) {
    steps.unshift((space, source, target, count) =>
      space.kernels(moveKernels).gather(source, target, count, from.size | 0, stride | 0),
    );
  }
  if (steps.length === 0)
    steps.push((space, source, target, count) => space.kernels(moveKernels).copy(source, target, count, to.size));
  return {
    run: steps.length === 1 ? steps[0] : inSequence(steps),
    singleStep: steps.length === 1,
    from,
    to,
    stride,
    Source: direction.encodes && from.size === from.Natural.BYTES_PER_ELEMENT ? from.Natural : Uint8Array,
    Target: direction.encodes ? Uint8Array : to.Natural,
    swapWidth,
    isCopy,
    widens:
      dense &&
      !conversion.scaled &&
      from === naturalOf(from) &&
      to === naturalOf(to) &&
      to.float &&
      (from.size < to.size || (from.size === 4 && !from.float)),
    sparse,
    // Steps alternate between the windows and end in A. A swap works in place.
    entry: swapWidth || steps.length % 2 === 0 ? WINDOW_A : WINDOW_B,
    // Only a struct is too wide for a whole block, and its kernel does not run on.
    chunk: Math.floor(WINDOW_BYTES / widest / BLOCK) * BLOCK || Math.floor(WINDOW_BYTES / widest),
  };
}

/** A step that refuses a value shortens the job of the later ones, so the earliest fault is the one reported. */
function inSequence(steps: readonly Step[]): Step {
  return (space, source, target, count) => {
    let done = count;
    let from = source;
    for (let step = 0, left = steps.length - 1; left >= 0; step++, left--) {
      const to = left === 0 ? target : left % 2 === 0 ? WINDOW_A : WINDOW_B;
      done = steps[step](space, from, to, done);
      from = to;
    }
    return done;
  };
}
