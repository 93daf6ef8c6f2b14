// Kernels report only where they stopped. These say why.
import type { Element } from "./elements.js";
import { type Advice, BlobError } from "./errors.js";

export function isExactFloat(value: bigint): boolean {
  const rounded = Number(value);
  return Number.isFinite(rounded) && BigInt(rounded) === value;
}

/** For a value that a conversion to the float element `to` refused. */
export function cannotConvert(value: number | bigint, to: Element, index: number, offset?: number): BlobError {
  const inexact = typeof value === "bigint" && !isExactFloat(value);
  const reason = inexact
    ? "which float64 cannot hold exactly. Keep it as an integer"
    : `which overflows ${to.type} once converted`;
  return new BlobError("OUT_OF_RANGE", `Value ${index} is ${value}, ${reason}.`, { index, offset });
}

export function cannotEncode(value: number | bigint, to: Element, scaled: boolean, index: number): BlobError {
  if (typeof value === "bigint" && (to.float || scaled) && !isExactFloat(value)) return cannotConvert(value, to, index);
  const refusal = (reason: string, advice?: Advice): BlobError =>
    new BlobError("OUT_OF_RANGE", `Value ${index} is ${value}, ${reason}.`, { index, ...advice });
  if (Number.isNaN(value)) return refusal(`which ${to.name} cannot hold`);
  if (typeof value === "number" && !to.float && !scaled && Math.floor(value) !== value) {
    return refusal(`a fraction, but ${to.name} holds integers`, {
      option: "scale",
      cure: "Round it, or give a scale.",
    });
  }
  const range = to.float ? "" : ` (${BigInt(to.lowest)} to ${BigInt(to.end) - 1n})`;
  const twin = scaled ? undefined : twinHolding(value, to);
  return refusal(`${scaled ? "once scaled " : ""}outside the range of ${to.name}${range}`, {
    option: "overflow",
    cure: twin
      ? `${twin} holds it. Or give overflow: "clamp".`
      : `${value < 0 && to.lowest === 0 && !scaled ? "Use a wider, signed format" : "Use a wider format"}, or overflow: "clamp".`,
  });
}

/** The name of the format that differs only in its sign, if a negative value needs no more than that. */
function twinHolding(value: number | bigint, { name, lowest, end }: Element): string | undefined {
  const twin = name.replace(/\bu(?=\d)/, "i");
  return lowest === 0 && value < 0 && value >= -end / 2 && twin !== name ? twin : undefined;
}
