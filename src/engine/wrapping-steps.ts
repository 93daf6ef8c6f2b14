// The steps that take a value out of its wrapping and put it back, around those that convert it.

import type { Step } from "../backends/kernels.js";
import { BYTE, type Element } from "../core/elements.js";
import { type Conversion, orderSteps, readingSteps } from "./reading-steps.js";
import { packStep, writingSteps } from "./writing-steps.js";

const widthOf = ({ size }: Element): number => (8 * size) | 0;

export function unwrappingSteps(from: Element, to: Element, conversion: Conversion): Step[] {
  if (!from.wrapping) return readingSteps(from, to, conversion);
  const { kind, inner } = from.wrapping;
  const width = widthOf(from);
  const msb = kind === "msb";
  const signed = from.lowest < 0;
  let unwrap: Step;
  if (kind === "framed")
    unwrap = (kernels, source, target, count) => kernels.unframe(source, target, count, inner.size | 0);
  else if (inner.size === 1)
    unwrap = (kernels, source, target, count) => kernels.unpackFlags(source, target, count, msb);
  else unwrap = (kernels, source, target, count) => kernels.unpackBits(source, target, count, width, msb, signed);
  // A narrow bit field comes out in a lane that is wider than its natural array.
  return [unwrap, ...(!to.float && to.size < inner.size ? [packStep(to)] : readingSteps(inner, to, conversion))];
}

export function wrappingSteps(from: Element, to: Element, conversion: Conversion): Step[] {
  if (!to.wrapping) return writingSteps(from, to, conversion);
  const { kind, inner } = to.wrapping;
  const { clamp, scaled } = conversion;
  const width = widthOf(to);
  const msb = kind === "msb";
  const steps = writingSteps(from, inner, conversion);
  if (kind === "framed")
    return [...steps, (kernels, source, target, count) => kernels.frame(source, target, count, inner.size | 0)];
  if (kind === "finite")
    return [
      ...steps,
      (kernels, source, target, count) => kernels.keepFinite(source, target, count, inner.size | 0, clamp),
      ...orderSteps(to),
    ];
  if (inner.size > 1)
    return [...steps, (kernels, source, target, count) => kernels.packBits(source, target, count, width, msb)];
  // This kernel checks its own input, so bytes need no step before it.
  return [
    ...(from === BYTE && !scaled && !clamp ? [] : steps),
    (kernels, source, target, count) => kernels.packFlags(source, target, count, msb),
  ];
}
