// A typed array stands for its bytes. But one of wider elements more often holds values, which those bytes would garble.
import { elementOfArray } from "../core/arrays.js";
import type { Element } from "../core/elements.js";
import type { Explanation } from "../core/errors.js";
import type { Settings } from "../core/options.js";
import type { FormatDefinition } from "../formats/definition.js";

/** Why the guard refuses this cell, if it is such an array. `to` is the element of the result. */
export function explainTypedArray(
  cell: unknown,
  { kind, element }: FormatDefinition,
  to: Element,
  { scaled, stride }: Settings,
): Explanation | undefined {
  const given = elementOfArray(cell);
  if (!given || given.size === 1 || element.record) return undefined;
  const isNumberFormat = kind === "bare";
  // An ORM may have decoded the cell already, which does no harm where decoding it again changes no value.
  const isAsStored = isNumberFormat && given === element && !scaled;
  if (given === to && !isAsStored) return { sign: "It is already the values." };
  if (!isNumberFormat || stride !== undefined || given.size === element.size) return undefined;

  const sign = `It is an array of ${given.type} values.`;
  const mayBeRegisters = given.size === 2 && !given.float && element.size > 2;
  const registers = mayBeRegisters ? ` If they are 16-bit registers, pass encode(cell, "${given.type}be").` : "";
  return { sign, cure: `To read its memory as it lies, pass toBytes(cell).${registers}` };
}
