import { elementOfArray } from "../core/arrays.js";
import { type Element, FLOAT32, FLOAT64, naturalOf } from "../core/elements.js";
import { mistake } from "../core/errors.js";
import type { Settings } from "../core/options.js";

/** The element of the array that `stored` values are decoded to. `into` must be of a type that suits them. */
export function resultElement(stored: Element, { as, scaled }: Settings, into: unknown): Element {
  if (stored.record) return stored;
  const natural = naturalOf(stored);
  const asked = as === undefined ? undefined : as === "f32" ? FLOAT32 : FLOAT64;
  if (into === undefined) return asked ?? (scaled ? FLOAT64 : natural);
  const allowed = asked ? [asked] : scaled || natural.float ? [FLOAT32, FLOAT64] : [natural, FLOAT32, FLOAT64];
  const given = elementOfArray(into);
  if (given && allowed.includes(given)) return given;
  throw mistake("into", `a ${allowed.map(({ Natural }) => Natural.name).join(" or ")}`, into);
}
