// Composes kernels: a typed array -> 32- or 64-bit lanes -> stored bytes.

import { narrowKernels } from "../backends/js/narrow.js";
import { quantizeKernels } from "../backends/js/quantize.js";
import { I32 } from "../backends/kernels.js";
import type { Step } from "../backends/workspace.js";
import type { Element } from "../core/elements.js";
import { type Conversion, floatSteps, laneOf, laneSteps, mantissaOf, orderSteps } from "./reading-steps.js";

export function writingSteps(from: Element, to: Element, conversion: Conversion): Step[] {
  const { scaled, clamp } = conversion;
  const fits = from.lowest >= to.lowest && from.end <= to.end;
  if (from.type === to.type && fits && !scaled) return orderSteps(to);

  const steps: Step[] = laneSteps(from);
  if (to.float) {
    steps.push(...floatSteps(from, to.size === 4 ? 4 : 8, conversion, true));
    if (to.size === 2)
      steps.push((space, source, target, count) =>
        space.kernels(narrowKernels).narrowHalf(source, target, count, mantissaOf(to), clamp),
      );
  } else if (to.size === 8 && from.size === 8 && !from.float && !scaled) {
    const bits = Math.round(Math.log2(to.end - to.lowest));
    steps.push((space, source, target, count) =>
      space.kernels(narrowKernels).limit64(source, target, count, from.lowest < 0, to.lowest < 0, bits, clamp),
    );
  } else if (to.size === 8 || laneOf(from) !== I32 || scaled || (clamp && !fits)) {
    const quantize = to.size === 8 ? "quantize64" : "quantize32";
    // An unscaled integer that float64 rounds is far outside a 32-bit range, before and after.
    steps.push(...floatSteps(from, 8, conversion, true, scaled));
    steps.push((space, source, target, count) =>
      space.kernels(quantizeKernels)[quantize](source, target, count, to.lowest, to.end, scaled, clamp),
    );
  } else if (!fits) return [...steps, packStep(to)];
  return [...steps, ...(!to.float && to.size < 4 ? [packStep(to)] : orderSteps(to))];
}

/** From signed 32-bit lanes, with a check of the range. */
export function packStep({ size, order, lowest, end }: Element): Step {
  const highest = Math.min(end, 2 ** 31) - 1;
  return (space, source, target, count) =>
    space.kernels(narrowKernels).pack(source, target, count, size | 0, order === "be", lowest, highest);
}
