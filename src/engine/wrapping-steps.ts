// The steps that take a value out of its wrapping and put it back, around those that convert it.

import { bitKernels } from "../backends/js/bits.js";
import { frameKernels } from "../backends/js/frames.js";
import { moveKernels } from "../backends/js/move.js";
import { narrowKernels } from "../backends/js/narrow.js";
import type { Step } from "../backends/workspace.js";
import { BYTE, type Element } from "../core/elements.js";
import type { Direction } from "./plan.js";
import { type Conversion, orderSteps, readingSteps } from "./reading-steps.js";
import { packStep, writingSteps } from "./writing-steps.js";

export const UNWRAPPING: Direction = { encodes: false, steps: unwrappingSteps };
export const WRITING: Direction = { encodes: true, steps: wrappingSteps };

const widthOf = ({ size }: Element): number => (8 * size) | 0;

function pairSwap({ size }: Element): Step {
  const words = size >> 1;
  return (space, source, target, count) =>
    (space.kernels(moveKernels).swap(source, target, count * words, 2) / words) | 0;
}

function unwrappingSteps(from: Element, to: Element, conversion: Conversion): Step[] {
  if (!from.wrapping) return readingSteps(from, to, conversion);
  const { kind, inner } = from.wrapping;
  const width = widthOf(from);
  const msb = kind === "msb";
  const signed = from.lowest < 0;
  let unwrap: Step;
  if (kind === "framed")
    unwrap = (space, source, target, count) =>
      space.kernels(frameKernels).unframe(source, target, count, inner.size | 0);
  else if (kind === "words") unwrap = pairSwap(inner);
  else if (inner.size === 1)
    unwrap = (space, source, target, count) => space.kernels(bitKernels).unpackFlags(source, target, count, msb);
  else
    unwrap = (space, source, target, count) =>
      space.kernels(bitKernels).unpackBits(source, target, count, width, msb, signed);
  // A narrow bit field comes out in a lane that is wider than its natural array.
  return [unwrap, ...(!to.float && to.size < inner.size ? [packStep(to)] : readingSteps(inner, to, conversion))];
}

function wrappingSteps(from: Element, to: Element, conversion: Conversion): Step[] {
  if (!to.wrapping) return writingSteps(from, to, conversion);
  const { kind, inner } = to.wrapping;
  const { clamp, scaled } = conversion;
  const width = widthOf(to);
  const msb = kind === "msb";
  const steps = writingSteps(from, inner, conversion);
  if (kind === "framed")
    return [
      ...steps,
      (space, source, target, count) => space.kernels(frameKernels).frame(source, target, count, inner.size | 0),
    ];
  if (kind === "words") return [...steps, pairSwap(inner)];
  if (kind === "finite")
    return [
      ...steps,
      (space, source, target, count) =>
        space.kernels(narrowKernels).keepFinite(source, target, count, inner.size | 0, clamp),
      ...orderSteps(to),
    ];
  if (inner.size > 1)
    return [
      ...steps,
      (space, source, target, count) => space.kernels(bitKernels).packBits(source, target, count, width, msb),
    ];
  // This kernel checks its own input, so bytes need no step before it.
  return [
    ...(from === BYTE && !scaled && !clamp ? [] : steps),
    (space, source, target, count) => space.kernels(bitKernels).packFlags(source, target, count, msb),
  ];
}
