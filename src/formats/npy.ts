// A whole NumPy file: the header that npy-header.ts describes, and then the values.
import { newBytes } from "../core/arrays.js";
import { ELEMENTS, type Element } from "../core/elements.js";
import { oneOf } from "../core/errors.js";
import type { ByteOrder, FormatObject } from "../core/types.js";
import { copyStrided } from "../engine/strided.js";
import type { FormatDefinition, Layout } from "./definition.js";
import { countOf, valuesAt, wrongType } from "./header.js";
import { MAX_DIMENSIONS, readHeader, writeHeader } from "./npy-header.js";

type Wide = "u16" | "i16" | "u32" | "i32" | "u64" | "i64" | "f16" | "f32" | "f64";

const TYPES = ["u8", "i8", "u16", "i16", "u32", "i32", "u64", "i64", "f16", "f32", "f64"];

/**
 * A NumPy `.npy` array in either byte order. Values come out row-major, also from Fortran order.
 * It is written little-endian unless the type says otherwise, as in `npy("f64be")`.
 */
export function npy<Type extends "u8" | "i8" | Wide>(type: Type): FormatObject<Type>;
/** A NumPy `.npy` array that is read in either byte order, and written in the one given. */
export function npy<Type extends Wide>(type: `${Type}${ByteOrder}`): FormatObject<Type>;
export function npy(spelled: string): FormatDefinition {
  const type = oneOf("npy's type", ELEMENTS.get(spelled)?.type ?? spelled, TYPES);
  const name = `npy("${spelled}")`;
  const element = (ELEMENTS.get(spelled) ?? ELEMENTS.get(`${type}le`)) as Element;
  let written: { shape: string; head: Uint8Array } | undefined;
  return {
    kind: "headed",
    family: "npy",
    name,
    type: element.type,
    element,
    dimensions: MAX_DIMENSIONS,
    read: (bytes, { converting = false }) => read(type, bytes, converting),
    write(count, shape = [count]) {
      if (written?.shape !== shape.join()) written = { shape: shape.join(), head: writeHeader(element, shape) };
      return { element, head: written.head };
    },
  };
}

function read(asked: string, blob: Uint8Array, converting: boolean): Layout {
  const { element, shape, fortran, start } = readHeader(blob);
  if (element.type !== asked && !converting) throw wrongType("npy", asked, element.type, 8, "by header");
  const { bytes, count } = valuesAt(".npy array", blob, element, start, countOf(shape));
  const transposed = fortran && count > 0 && shape.filter((size) => size > 1).length > 1;
  if (transposed) return { element, bytes: toRowMajor(bytes, shape, element.size), count, shape };
  return { element, bytes, count, start, shape };
}

/** In Fortran order the first index varies fastest. The copy goes in runs along the longest axis. */
function toRowMajor(source: Uint8Array, shape: readonly number[], size: number): Uint8Array {
  const target = newBytes(source.length);
  const axes = shape
    .map((length, axis) => ({
      length,
      from: size * countOf(shape.slice(0, axis)),
      to: size * countOf(shape.slice(axis + 1)),
    }))
    .sort((a, b) => a.length - b.length);
  const walk = (depth: number, sourceAt: number, targetAt: number): void => {
    const { length, from, to } = axes[depth];
    if (depth === axes.length - 1)
      copyStrided(source.subarray(sourceAt), from, target.subarray(targetAt), to, size, length);
    else for (let index = 0; index < length; index++) walk(depth + 1, sourceAt + index * from, targetAt + index * to);
  };
  walk(0, 0, 0);
  return target;
}
