// A whole NumPy file: the header that header.ts describes, and then the values.
import { newBytes } from "../../core/arrays.js";
import { ELEMENTS, type Element } from "../../core/elements.js";
import { BlobError, mistake, oneOf } from "../../core/errors.js";
import type { FieldTypes, RecordFormat, RecordLayout } from "../../core/record-types.js";
import type { ByteOrder, FormatObject, OwnLayout } from "../../core/types.js";
import { copyStrided } from "../../engine/strided.js";
import type { FormatDefinition, Layout } from "../definition.js";
import { countOf, valuesAt, wrongType } from "../header.js";
import { definitionOf } from "../numbers.js";
import { type Contents, MAX_DIMENSIONS, npyFormatOf, readHeader, writeHeader } from "./header.js";
import { BOOLEAN, numberDescr, recordDescr, recordDifference } from "./type.js";

type Wide = "u16" | "i16" | "u32" | "i32" | "u64" | "i64" | "f16" | "f32" | "f64";
const NPY_TYPES = ["u8", "i8", "u16", "i16", "u32", "i32", "u64", "i64", "f16", "f32", "f64", "c64", "c128", "bool"];
const COMPLEX_PARTS: Record<string, string> = { c64: "f32", c128: "f64" };

/**
 * The format of a NumPy `.npy` file. With a record, it is a structured array, whose names, types and offsets must be
 * those of the record.
 *
 * @throws {TypeError} For a record whose size varies, or a field that NumPy has no type for.
 * @throws {BlobError} In use: `BAD_HEADER` for a bad header or another element type, `BAD_LENGTH` for a truncated file,
 * or `TOO_LARGE`.
 * @example
 * const points = codec(npy(record({ x: "u8", y: "f32le" }, { layout: "packed" })));
 * points.decode(points.encode({ x: [1], y: [0.5] })).y; // → Float32Array [0.5]
 */
export function npy<Fields extends FieldTypes>(record: RecordLayout<Fields>): RecordFormat<Fields>;
/**
 * The format of a NumPy `.npy` array of complex numbers, as pairs of a real and an imaginary part. Its shape gains a
 * last dimension of 2.
 *
 * @throws {TypeError} For another `type`.
 * @throws {BlobError} In use: `BAD_HEADER` for a bad header or another element type, `BAD_LENGTH` for a truncated file
 * or half a pair, or `TOO_LARGE`.
 * @example
 * const spectrum = codec(npy("c64"));
 * shapeOf(spectrum.encode([1, 0, 0, -1, 2, 2]), spectrum); // → [3, 2]
 */
export function npy<Type extends "c64" | "c128">(
  type: Type | `${Type}${ByteOrder}`,
): FormatObject<Type extends "c64" ? "f32" : "f64"> & OwnLayout;
/**
 * The format of a NumPy `.npy` array of booleans, as a `Uint8Array` of 0 and 1.
 *
 * @throws {TypeError} For another `type`.
 * @throws {BlobError} In use: `BAD_HEADER` for a bad header or another element type, `BAD_LENGTH` for a truncated file,
 * `OUT_OF_RANGE` for a value other than 0 or 1, or `TOO_LARGE`.
 * @example
 * const mask = codec(npy("bool"));
 * mask.decode(mask.encode([1, 0])); // → Uint8Array [1, 0]
 */
export function npy(type: "bool"): FormatObject<"u8"> & OwnLayout;
/**
 * The format of a NumPy `.npy` array in either byte order. Values come out row-major, also from Fortran order. It is
 * written little-endian unless the type says otherwise, as in `npy("f64be")`.
 *
 * @throws {TypeError} For another `type`.
 * @throws {BlobError} In use: `BAD_HEADER` for a bad header or another element type, `BAD_LENGTH` for a truncated file,
 * or `TOO_LARGE`.
 * @example
 * const matrix = codec(npy("f32"), { shape: [2, 2] });
 * matrix.decode(matrix.encode([1, 2, 3, 4])); // → Float32Array [1, 2, 3, 4]
 */
export function npy<Type extends "u8" | "i8" | Wide>(type: Type): FormatObject<Type> & OwnLayout;
/**
 * The format of a NumPy `.npy` array that is read in either byte order, and written in the one given. Values come out
 * row-major, also from Fortran order.
 *
 * @throws {TypeError} For another `type`.
 * @throws {BlobError} In use: `BAD_HEADER` for a bad header or another element type, `BAD_LENGTH` for a truncated file,
 * or `TOO_LARGE`.
 * @example
 * codec(npy("u16be")).encode([1]).subarray(-2); // → <Buffer 00 01>
 */
export function npy<Type extends Wide>(type: `${Type}${ByteOrder}`): FormatObject<Type> & OwnLayout;
export function npy(given: string | RecordLayout): unknown {
  const record = typeof given === "object" && given !== null ? definitionOf(given) : undefined;
  const { argument, element, parts, descr, elementIn } = record ? ofRecord(record) : ofNumbers(given as string);
  /** The rows of a column mostly share a shape, and writing a header costs more than copying a row. */
  let written: { shape: string; head: Uint8Array } | undefined;
  const definition: FormatDefinition = {
    kind: "headed",
    family: "npy",
    name: `npy(${argument})`,
    type: (record ?? element).type,
    record,
    element,
    dimensions: MAX_DIMENSIONS + parts - 1,
    read(blob, { converting = false }) {
      const { contents, shape, start } = readHeader(blob);
      const stored = elementIn(contents, converting);
      const layout = valuesAt(".npy array", blob, stored, start, parts * countOf(shape));
      if (stored === BOOLEAN) checkBooleans(layout);
      const { bytes, count } = layout;
      const whole = parts === 1 ? shape : [...shape, parts];
      const transposed = contents.fortran && count > 0 && shape.filter((size) => size > 1).length > 1;
      if (transposed)
        return { element: stored, bytes: toRowMajor(bytes, shape, parts * stored.size), count, shape: whole };
      return { element: stored, bytes, count, start, shape: whole };
    },
    write(count, whole) {
      const shape = parts === 1 ? (whole ?? [count]) : complexShape(count, whole);
      if (written?.shape !== shape.join()) written = { shape: shape.join(), head: writeHeader(descr, shape) };
      return { element, head: written.head };
    },
  };
  return definition;
}

/** What `npy` was asked to read. */
interface Wanted {
  readonly argument: string;
  readonly element: Element;
  /** The values in one of NumPy's items. */
  readonly parts: number;
  readonly descr: string;
  /** The element to read a file's values as. Throws if they are not those wanted. */
  elementIn(contents: Contents, converting: boolean): Element;
}

function ofNumbers(spelled: string): Wanted {
  const [, bare = spelled, order = "le"] = /^([uifc](?:16|32|64|128))(le|be)$/.exec(spelled) ?? [];
  const type = oneOf("npy's type", bare, NPY_TYPES);
  const parts = type in COMPLEX_PARTS ? 2 : 1;
  const element =
    type === "bool"
      ? BOOLEAN
      : ((ELEMENTS.get(type) ?? ELEMENTS.get((COMPLEX_PARTS[type] ?? type) + order)) as Element);
  return {
    argument: `"${spelled}"`,
    element,
    parts,
    descr: numberDescr({ element, parts }),
    elementIn(contents, converting) {
      const { numbers } = contents;
      // Only real numbers convert to each other, and complex ones likewise.
      if (numbers?.parts !== parts || (numbers.element === BOOLEAN) !== (element === BOOLEAN))
        throw otherContents(contents, `not ${type}`);
      if (numbers.name !== type && !converting) throw wrongType("npy", type, numbers.name, 8, "by header");
      return numbers.element;
    },
  };
}

function ofRecord({ kind, name, element }: FormatDefinition): Wanted {
  if (kind !== "bare" || !element.record)
    throw mistake("npy's type", `one of ${NPY_TYPES.join(", ")}, or a record`, name);
  const wanted = { fields: element.record.members.filter((member) => member.kind !== "padding"), size: element.size };
  /** The rows of a column mostly share one header's contents. */
  let checked: Contents | undefined;
  return {
    argument: name,
    element,
    parts: 1,
    descr: recordDescr(wanted),
    elementIn(contents) {
      if (contents === checked) return element;
      const difference = contents.records ? recordDifference(contents.records, wanted) : "not records";
      if (difference) throw otherContents(contents, contents.records ? `and ${difference}` : difference);
      checked = contents;
      return element;
    },
  };
}

const LONGEST_DESCR = 200;

function otherContents(contents: Contents, difference: string): BlobError {
  const format = npyFormatOf(contents);
  const { descr } = contents;
  const type = descr.length > LONGEST_DESCR ? `${descr.slice(0, LONGEST_DESCR)}…` : descr;
  const fault = `The blob is a valid .npy array of the type ${type}, ${format ? difference : "which no format reads"}.`;
  return new BlobError("BAD_HEADER", fault, { offset: 8, suggestion: format ? { format } : undefined });
}

function checkBooleans({ bytes, start = 0 }: Layout): void {
  for (let index = 0; index < bytes.length; index++) {
    if (bytes[index] <= 1) continue;
    throw new BlobError("OUT_OF_RANGE", `Value ${index} is ${bytes[index]}, but a bool is 0 or 1.`, {
      index,
      offset: start + index,
    });
  }
}

/** NumPy's shape for pairs of values. */
function complexShape(count: number, whole: readonly number[] | undefined): readonly number[] {
  if (whole && whole.at(-1) !== 2)
    throw mistake("shape", "one that ends in 2, for complex numbers", `[${whole}]`, RangeError);
  if (count % 2 === 1) throw new BlobError("BAD_LENGTH", `Found ${count} values, but complex numbers are pairs.`);
  return whole?.slice(0, -1) ?? [count / 2];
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
