// Composes kernels: stored bytes -> 32- or 64-bit lanes in the host's order -> a typed array.
// Sizes reach a kernel through `| 0`. Bit fields make V8 store all sizes as doubles, and a JS kernel that is
// given one runs its loop in floats, several times slower.

import { floatKernels } from "../backends/js/float.js";
import { moveKernels } from "../backends/js/move.js";
import { widenKernels } from "../backends/js/widen.js";
import { F32, F64, I32, type Lane, U32 } from "../backends/kernels.js";
import type { Step } from "../backends/workspace.js";
import { type Element, hostOrder } from "../core/elements.js";

/** What happens to each value on its way. */
export interface Conversion {
  readonly scaled: boolean;
  readonly scale: number;
  readonly bias: number;
  readonly clamp: boolean;
}

export const mantissaOf = (half: Element): number => (half.type === "f16" ? 10 : 7);

export function swapStep(width: number): Step {
  return (space, source, target, count) => space.kernels(moveKernels).swap(source, target, count, width | 0);
}

/** Between an element's order and the host's, in either direction. */
export function orderSteps({ order, size }: Element): Step[] {
  return order === hostOrder ? [] : [swapStep(size)];
}

export function laneSteps(from: Element): Step[] {
  const { size, float, order, lowest } = from;
  if (size >= 4) return orderSteps(from);
  if (float)
    return [
      ...orderSteps(from),
      (space, source, target, count) => space.kernels(widenKernels).widenHalf(source, target, count, mantissaOf(from)),
    ];
  return [
    (space, source, target, count) =>
      space.kernels(widenKernels).unpack(source, target, count, size | 0, order === "be", lowest < 0),
  ];
}

export function laneOf({ size, float, type }: Element): Lane {
  return size === 8 ? F64 : float ? F32 : type === "u32" ? U32 : I32;
}

/**
 * From the lanes of `from` to floats of `size` bytes. Encoding inverts the scale, and only encoding clamps.
 * Unless `exact`, a 64-bit integer may be rounded.
 */
export function floatSteps(
  from: Element,
  size: number,
  conversion: Conversion,
  encoding: boolean,
  exact = true,
): Step[] {
  const { scaled, scale, bias, clamp } = conversion;
  const lane = laneOf(from);
  const invert = encoding && scaled;
  const steps: Step[] = [];
  if (!from.float && from.size === 8)
    steps.push((space, source, target, count) =>
      space.kernels(floatKernels).int64ToFloat(source, target, count, from.lowest < 0, exact),
    );
  // Where both factors are exact in float32, its product is rounded just once too, and takes half the lanes.
  const exactInSingle = !from.float && from.size < 4 && scale > 0 && scale < 2 ** 100 && Math.fround(scale) === scale;
  if (size === 4 && exactInSingle && bias === 0 && !invert)
    steps.push((space, source, target, count) =>
      space.kernels(floatKernels).scaleToSingle(source, target, count, scale),
    );
  else if (scaled || lane !== (size === 4 ? F32 : F64)) {
    // Adding -0 changes no value, where adding 0 would change -0.
    steps.push((space, source, target, count) =>
      space
        .kernels(floatKernels)
        .convert(source, target, count, lane, size | 0, scale, scaled ? bias : -0, invert, encoding && clamp),
    );
  }
  return steps;
}

/** To the natural array of `from`, or to a float array. */
export function readingSteps(from: Element, to: Element, conversion: Conversion): Step[] {
  if (to.float) return [...laneSteps(from), ...floatSteps(from, to.size, conversion, false)];
  return from.size === 3 ? laneSteps(from) : orderSteps(from);
}
