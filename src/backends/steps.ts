// Composes kernels: stored bytes -> 32- or 64-bit lanes in the host's order -> the other type -> stored bytes.
// Sizes reach a kernel through `| 0`. Bit fields make V8 store all sizes as doubles, and a JS kernel that is
// given one runs its loop in floats, several times slower.
import { type Element, FLOAT32, FLOAT64, hostOrder, naturalOf } from "../elements.js";
import { Lane, type Step } from "./kernels.js";

/** What happens to each value on its way. */
export interface Conversion {
  readonly scaled: boolean;
  readonly scale: number;
  readonly bias: number;
  readonly clamp: boolean;
}

export function swapStep(width: number): Step {
  return (kernels, source, target, count) => kernels.swap(source, target, count, width | 0);
}

/** The steps from `from` to `to`. Encoding inverts the scale, and only encoding clamps. */
export function conversionSteps(from: Element, to: Element, conversion: Conversion, encoding: boolean): Step[] {
  const { scaled, scale } = conversion;
  const clamp = encoding && conversion.clamp;
  const steps: Step[] = [];
  const fits = from.lowest >= to.lowest && from.end <= to.end;
  if (from.type === to.type && fits && !scaled) return from.order === to.order ? [] : [swapStep(from.size)];

  const swapIfForeign = (element: Element): void => {
    if (element.order !== hostOrder) steps.push(swapStep(element.size));
  };
  const signed = from.lowest < 0;
  const wide = !from.float && from.size === 8;
  const lane = laneOf(from);

  const convertTo = ({ size }: Element): void => {
    const exact = scaled || to.float;
    if (wide) steps.push((k, s, t, n) => k.int64ToFloat(s, t, n, signed, exact));
    if (!scaled && lane === (size === 4 ? Lane.F32 : Lane.F64)) return;
    const exactInSingle = !from.float && from.size < 4 && scale > 0 && scale < 2 ** 100 && Math.fround(scale) === scale;
    if (size === 4 && exactInSingle && conversion.bias === 0 && !(encoding && scaled)) {
      steps.push((k, s, t, n) => k.scaleToSingle(s, t, n, scale));
      return;
    }
    // Adding -0 changes no value, where adding 0 would change -0.
    const bias = scaled ? conversion.bias : -0;
    steps.push((k, s, t, n) => k.convert(s, t, n, lane, size, scale, bias, encoding && scaled, clamp));
  };
  const packWithin = (lowest: number, end: number): void => {
    steps.push((k, s, t, n) => k.pack(s, t, n, to.size | 0, to.order === "be", lowest, end - 1));
  };

  if (!from.float && from.size < 4) {
    steps.push((k, s, t, n) => k.unpack(s, t, n, from.size | 0, from.order === "be", signed));
  } else {
    swapIfForeign(from);
    if (from.size === 2) steps.push((k, s, t, n) => k.widenHalf(s, t, n, mantissaOf(from)));
  }

  if (to.float) {
    convertTo(to.size === 4 ? FLOAT32 : FLOAT64);
    if (to.size === 2) steps.push((k, s, t, n) => k.narrowHalf(s, t, n, mantissaOf(to), clamp));
  } else if (to.size === 8 && wide && !scaled) {
    const bits = Math.round(Math.log2(to.end - to.lowest));
    steps.push((k, s, t, n) => k.limit64(s, t, n, signed, to.lowest < 0, bits, clamp));
  } else if (to.size === 8 || lane !== Lane.I32 || scaled || (clamp && !fits)) {
    convertTo(FLOAT64);
    const quantize = to.size === 8 ? "quantize64" : "quantize32";
    steps.push((k, s, t, n) => k[quantize](s, t, n, to.lowest, to.end, scaled, clamp));
  } else if (to.size === 4 && !fits) {
    packWithin(to.lowest, Math.min(to.end, 2 ** 31));
    return steps;
  }

  if (!to.float && to.size < 4) packWithin(to.lowest, to.end);
  else swapIfForeign(to);
  return steps;
}

function laneOf(element: Element): Lane {
  if (element.size === 8) return Lane.F64;
  if (naturalOf(element) === FLOAT32) return Lane.F32;
  return element.type === "u32" ? Lane.U32 : Lane.I32;
}

function mantissaOf(half: Element): number {
  return half.type === "f16" ? 10 : 7;
}
