// The steps that take a value out of its wrapping and put it back, around those that convert it.
import { BYTE, type Element } from "../elements.js";
import type { Step } from "./kernels.js";
import { type Conversion, conversionSteps, swapStep } from "./steps.js";

const widthOf = ({ size }: Element): number => (8 * size) | 0;

export function decodingSteps(from: Element, to: Element, conversion: Conversion): Step[] {
  if (!from.wrapping) return conversionSteps(from, to, conversion, false);
  const { kind, inner } = from.wrapping;
  const [width, msb, signed] = [widthOf(from), kind === "msb", from.lowest < 0];
  let unwrap: Step;
  if (kind === "framed") unwrap = (k, s, t, n) => k.unframe(s, t, n, inner.size | 0);
  else if (inner.size === 1) unwrap = (k, s, t, n) => k.unpackFlags(s, t, n, msb);
  else unwrap = (k, s, t, n) => k.unpackBits(s, t, n, width, msb, signed);
  return [unwrap, ...conversionSteps(inner, to, conversion, false)];
}

export function encodingSteps(from: Element, to: Element, conversion: Conversion): Step[] {
  if (!to.wrapping) return conversionSteps(from, to, conversion, true);
  const { kind, inner } = to.wrapping;
  const { clamp, scaled } = conversion;
  const [width, msb] = [widthOf(to), kind === "msb"];
  const steps = conversionSteps(from, inner, conversion, true);
  if (kind === "framed") return [...steps, (k, s, t, n) => k.frame(s, t, n, inner.size | 0)];
  if (kind === "finite") {
    steps.push((k, s, t, n) => k.keepFinite(s, t, n, inner.size, clamp));
    return inner.order === to.order ? steps : [...steps, swapStep(inner.size)];
  }
  if (inner.size > 1) return [...steps, (k, s, t, n) => k.packBits(s, t, n, width, msb)];
  // This kernel checks its own input, so bytes need no step before it.
  return [...(from === BYTE && !scaled && !clamp ? [] : steps), (k, s, t, n) => k.packFlags(s, t, n, msb)];
}
