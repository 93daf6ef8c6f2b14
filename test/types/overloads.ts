// Compiled against the built package, never run. The marks on formats change no result's type,
// and only `numberList` takes parsed lists.
import {
  type BlobInput,
  type Column,
  codec,
  type Decoded,
  decode,
  decodeColumn,
  decodeColumnAsync,
  encode,
  type Format,
  type FormatObject,
  type Natural,
  shapeOf,
  swapBytes,
} from "blobcodec";
import { counted, npy, numberList, sliced, type Wrapped, wordSwapped, zlib } from "blobcodec/formats";
import { expectTypeOf } from "vitest";

type Floats = Float32Array<ArrayBuffer>;
declare const blob: Uint8Array;
declare const plain: FormatObject<"f32">;

expectTypeOf(decode(blob, counted(npy("f32"), "u8"))).toEqualTypeOf<Floats>();
expectTypeOf(decode(blob, npy("i8"), { offset: 1, as: "f32" })).toEqualTypeOf<Floats>();
expectTypeOf(decodeColumn(blob, "f32le")).toEqualTypeOf<Column<Floats>>();
expectTypeOf(encode([1], sliced("u8", 1))).toEqualTypeOf<Buffer<ArrayBuffer>>();
expectTypeOf(codec(numberList("f32"), { offset: 1 }).encode([1])).toEqualTypeOf<string>();
expectTypeOf(codec(npy("f32"), { offset: 1 }).encode([1])).toEqualTypeOf<Buffer<ArrayBuffer>>();

expectTypeOf<Parameters<typeof counted>[0]>().toEqualTypeOf<Format>();
expectTypeOf<Parameters<typeof decode>[0]>().toEqualTypeOf<BlobInput>();
expectTypeOf<Parameters<typeof shapeOf>[0]>().toEqualTypeOf<BlobInput>();
expectTypeOf<ReturnType<typeof decode<"f32le", { offset: 1 }>>>().toEqualTypeOf<Floats>();
expectTypeOf(await Promise.resolve(new Float32Array(1)).then(swapBytes)).toEqualTypeOf<Floats>();

export let marked = npy("f32");
marked = plain;
marked = wordSwapped("f32be");
marked = sliced(marked, 4);
export function wrap<F extends Format>(format: F, compressed: boolean): Wrapped<F> {
  let wrapped = sliced(format, 4);
  if (compressed) wrapped = zlib(format);
  return wrapped;
}
export function read<F extends Format>(format: F, compressed: boolean): Decoded<Wrapped<F>> {
  return compressed ? decode(blob, zlib(format)) : decode(blob, sliced(format, 4));
}
export const natural = <F extends Format>(format: F): Natural<F> => decode(blob, format);

const list = numberList("f32");
declare const texts: (string | null)[];
declare const matrix: readonly (readonly number[])[];
declare const cursor: AsyncIterable<bigint[] | null>;
expectTypeOf(decode(matrix, list)).toEqualTypeOf<Floats>();
expectTypeOf(decode([new Float64Array(2)], list)).toEqualTypeOf<Floats>();
expectTypeOf(decode(texts, list, { nulls: "nan" })).toEqualTypeOf<Floats>();
expectTypeOf(decodeColumn([matrix, texts, null], list)).toEqualTypeOf<Column<Floats>>();
expectTypeOf(decodeColumn([[1n]], list, { length: 1 })).toEqualTypeOf<Column<Floats>>();
expectTypeOf(await decodeColumnAsync(cursor, list)).toEqualTypeOf<Column<Floats>>();
shapeOf(matrix, list);
// @ts-expect-error no number
decode([true], list);
// @ts-expect-error not bytes
decode(matrix, "f32le");
// @ts-expect-error not bytes
decode(texts, npy("f32"));
// @ts-expect-error a wrapper reads bytes
decode(matrix, zlib(list));
// @ts-expect-error the format may be no list
decode(matrix, blob.length > 0 ? list : "f32le");
// @ts-expect-error not bytes
decodeColumn([texts], "f32le");
// @ts-expect-error not bytes
shapeOf(matrix, "f32le");

// Options that may be absent give either result. One overload with an optional parameter would lose the first.
expectTypeOf(decode(blob, "f32le", blob.length > 0 ? { as: "f64" } : undefined)).toEqualTypeOf<
  Floats | Float64Array<ArrayBuffer>
>();
