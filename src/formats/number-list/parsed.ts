// A list that a driver or JSON.parse has parsed already: an array, a typed array, or `{ "0": …, "1": … }`.
import { bytesOf, checkAttached, elementOfArray, newArray, tagOf } from "../../core/arrays.js";
import { binaryBytes } from "../../core/binary.js";
import type { Element } from "../../core/elements.js";
import { BlobError, describe } from "../../core/errors.js";
import { checkLimit, MAX_LIST } from "../../core/limits.js";
import type { NumberArray } from "../../core/types.js";
import type { Layout } from "../definition.js";
import { countOf } from "../header.js";
import { exactValue, fittedValue, isNumberText, outOfRange } from "./exact.js";
import { MAX_NESTING } from "./parser.js";

type Items = ArrayLike<unknown>;

/** It is `undefined` for a cell that is no such list. */
export function readParsed(cell: unknown, element: Element): Layout | undefined {
  const top = itemsOf(cell);
  if (!top) return undefined;
  // A typed array of the list's own type needs no check of each value.
  if (elementOfArray(top) === element) return { element, bytes: bytesOf(top as NumberArray), count: top.length };
  const shape = shapeOf(top);
  const values = newArray(element, countOf(shape));
  const missing: number[] = [];
  let index = 0;

  function readItems(items: Items, depth: number): void {
    const length = shape[depth];
    if (items.length !== length) {
      const fault = `The first list has a length of ${length}, but the one at value ${index} has ${items.length}.`;
      throw new BlobError("BAD_INPUT", fault, { index });
    }
    if (depth === shape.length - 1) readValues(items, length);
    else
      for (let at = 0; at < length; at++)
        readItems(itemsOf(items[at]) ?? refuse(items[at], "a list, as the first is", index), depth + 1);
  }

  function readValues(items: Items, length: number): void {
    const first = index;
    for (let at = 0; at < length; at++) {
      const item = items[at];
      if (item === null) checkLimit("The number of NULL elements", missing.push(first + at), MAX_LIST);
      else values[first + at] = itemValue(item, element, first + at);
    }
    index += length;
  }

  readItems(top, 0);
  const layout = { element, bytes: bytesOf(values), count: values.length, shape };
  return missing.length > 0 ? { ...layout, missing } : layout;
}

function itemsOf(value: unknown): Items | undefined {
  if (Array.isArray(value)) return value;
  if (ArrayBuffer.isView(value)) {
    return elementOfArray(value) && tagOf(value) !== "Uint8Array" ? (checkAttached(value) as NumberArray) : undefined;
  }
  // `{}` is not one: JSON makes that of any ArrayBuffer too.
  if (typeof value !== "object" || value === null || !("0" in value)) return undefined;
  const keys = Object.keys(value);
  const stray = keys.findIndex((key, index) => key !== `${index}`);
  if (stray < 0) return keys.length > 0 ? Object.values(value) : undefined;
  throw new BlobError("BAD_INPUT", `Expected the key "${stray}", but found ${describe(keys[stray])}.`, {
    index: stray,
  });
}

/** The shape that the first items show. */
function shapeOf(top: Items): number[] {
  const shape: number[] = [];
  for (let items: Items | undefined = top; items; items = itemsOf(items[0])) {
    if (shape.push(items.length) > MAX_NESTING) {
      throw new BlobError("BAD_INPUT", `Lists are nested more than ${MAX_NESTING} deep.`);
    }
  }
  return shape;
}

/** An item may be a string, as pg gives those of an `int8[]`. */
function itemValue(item: unknown, element: Element, index: number): number | bigint {
  const isExact = typeof item === "bigint" || (typeof item === "string" && isNumberText(item));
  if (typeof item !== "number" && !isExact) refuse(item, "a number", index);
  const value = isExact ? exactValue(`${item}`, element) : fittedValue(item as number, element);
  if (typeof value === "string") throw outOfRange(`${item}`, value, index);
  return value;
}

function refuse(item: unknown, wanted: string, index: number): never {
  const isCell = typeof item === "string" ? /^[[{(]/.test(item) : binaryBytes(item) && !itemsOf(item);
  const cause = isCell ? " If this is a row or a column, pass one cell." : "";
  throw new BlobError("BAD_INPUT", `Value ${index} is ${describe(item)}, not ${wanted}.${cause}`, { index });
}
