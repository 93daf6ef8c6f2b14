// What a decoder checks beside the format's own header.
import { elementOfArray } from "../core/arrays.js";
import { type Element, FLOAT32, FLOAT64, naturalOf } from "../core/elements.js";
import { advisedMistake, BlobError, mistake } from "../core/errors.js";
import type { Settings } from "../core/options.js";
import { type FormatDefinition, innermost, type Layout, transforms, wrappersOf } from "../formats/definition.js";
import { countOf } from "../formats/header.js";
import { asArgument, suggestFormat } from "../formats/read.js";

/** A record's fields keep their own types, so the options that convert or place values have no meaning for it. */
export function checkRecordOptions({ element }: FormatDefinition, settings: Settings, into: unknown): void {
  if (!element.record) return;
  const { as, scaled, stride, nullRows } = settings;
  const given = { as, "scale or bias": scaled, stride, into, 'nullRows: "nan"': nullRows === "nan" };
  const [refused] = Object.entries(given).find(([, value]) => value !== undefined && value !== false) ?? [];
  if (refused) throw new TypeError(`A format of records does not take the option ${refused}.`);
}

export function checkPlacing(definition: FormatDefinition, { stride, offset }: Settings): void {
  const { name, element } = definition;
  const numbers = innermost(definition);
  const refusal = (option: string): string => `${option} is for number formats; ${name} has a layout of its own.`;
  if (stride !== undefined && (numbers.kind !== "bare" || transforms(definition)))
    throw new TypeError(refusal("stride"));
  if (offset !== undefined && definition.kind !== "bare") {
    const inside = `sliced(${asArgument(numbers.name)}, ${offset})`;
    const advice =
      numbers.kind === "bare" && !element.record?.converts
        ? suggestFormat(inside, { wrappers: wrappersOf(definition) })
        : {};
    throw advisedMistake(refusal("offset"), advice);
  }
  if (stride && stride < element.size)
    throw mistake("stride", `at least ${element.size} for ${name}`, stride, RangeError);
}

export function checkShape({ count, shape = [count] }: Layout, expected: readonly number[]): void {
  // Postgres stores every empty array alike.
  if (`${shape}` === `${expected}` || (`${shape}` === "0" && countOf(expected) === 0)) return;
  throw new BlobError("BAD_LENGTH", `Found the shape [${shape}], but shape is [${expected}].`);
}

export function nullElement(index: number, to: Element): BlobError {
  const options = to.float ? ({ nulls: "nan" } as const) : ({ as: "f64", nulls: "nan" } as const);
  const cure = "That reads it as NaN.";
  return new BlobError("NULL_ELEMENT", `Value ${index} is NULL.`, { index, suggestion: { options }, cure });
}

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
