import type { Element } from "./elements.js";
import { BlobError } from "./errors.js";

/** Says why `to` cannot hold a value. Kernels report only where they stopped. */
export function outOfRange(
  value: number | bigint,
  to: Element,
  scaled: boolean,
  encoding: boolean,
  index: number,
  offset?: number,
): BlobError {
  const clampIt = encoding ? `Use a wider format, or overflow: "clamp".` : "Decode to a wider type.";
  let reason: string;
  if (typeof value === "bigint" && (to.float || scaled) && !isExactFloat(value)) {
    reason = "which float64 cannot hold exactly. Keep it as a 64-bit integer.";
  } else if (Number.isNaN(value)) {
    reason = `which ${to.name} cannot hold.`;
  } else if (typeof value === "number" && !to.float && !scaled && Math.floor(value) !== value) {
    reason = `a fraction, but ${to.name} holds integers. Round it, or give a scale.`;
  } else {
    const range = to.float ? "" : ` (${BigInt(to.lowest)} to ${BigInt(to.end) - 1n})`;
    reason = `${scaled ? "once scaled " : ""}outside the range of ${to.name}${range}. ${clampIt}`;
  }
  return new BlobError("OUT_OF_RANGE", `Value ${index} is ${value}, ${reason}`, { index, offset });
}

export function isExactFloat(value: bigint): boolean {
  const rounded = Number(value);
  return Number.isFinite(rounded) && BigInt(rounded) === value;
}
