// Compiled against the built package, never run: a wrong type is a compile error.
import { type Column, type DecodeOptions, decode, decodeColumn, encode, encodeColumn, swapBytes } from "blobcodec";
import { expectTypeOf } from "vitest";

declare const blob: Uint8Array;
declare const maybe: number | undefined;
declare const options: DecodeOptions<Float32Array>;

expectTypeOf(decode(blob, "u8")).toEqualTypeOf<Uint8Array<ArrayBuffer>>();
expectTypeOf(decode(blob, "i16be")).toEqualTypeOf<Int16Array<ArrayBuffer>>();
expectTypeOf(decode(blob, "i24le")).toEqualTypeOf<Int32Array<ArrayBuffer>>();
expectTypeOf(decode(blob, "u24be")).toEqualTypeOf<Uint32Array<ArrayBuffer>>();
expectTypeOf(decode(blob, "u64le")).toEqualTypeOf<BigUint64Array<ArrayBuffer>>();
expectTypeOf(decode(blob, "bf16le")).toEqualTypeOf<Float32Array<ArrayBuffer>>();
expectTypeOf(decode(blob, "f64be", { backend: "js" })).toEqualTypeOf<Float64Array<ArrayBuffer>>();
expectTypeOf(decode(blob, "i64le", { as: "f32" })).toEqualTypeOf<Float32Array<ArrayBuffer>>();
expectTypeOf(decode(blob, "i16le", { scale: 2 })).toEqualTypeOf<Float64Array<ArrayBuffer>>();
expectTypeOf(decode(blob, "i16le", { bias: 2 })).toEqualTypeOf<Float64Array<ArrayBuffer>>();
expectTypeOf(decode(blob, "i16le", { scale: 2, as: "f32" })).toEqualTypeOf<Float32Array<ArrayBuffer>>();
expectTypeOf(decode(blob, "i8", { scale: maybe })).toEqualTypeOf<Int8Array<ArrayBuffer> | Float64Array<ArrayBuffer>>();
expectTypeOf(decode(blob, "i16le", { into: new Float32Array(1) })).toEqualTypeOf<Float32Array<ArrayBuffer>>();
expectTypeOf(decode(blob, "f64le", { copy: false })).toEqualTypeOf<Float64Array<ArrayBufferLike>>();
expectTypeOf<Int16Array>().toExtend<ReturnType<typeof decode<"i16le", typeof options>>>();
expectTypeOf(decodeColumn([blob, null], "f32be")).toEqualTypeOf<Column<Float32Array<ArrayBuffer>>>();
expectTypeOf(decodeColumn([blob], "u8", { as: "f64" }).at(0)).toEqualTypeOf<Float64Array<ArrayBuffer> | null>();
expectTypeOf(encode([1, 2n], "i64le")).toEqualTypeOf<Uint8Array<ArrayBuffer>>();
expectTypeOf(encode([1], "u8", { into: blob })).toEqualTypeOf<Uint8Array>();
expectTypeOf(encodeColumn(decodeColumn([], "u8"), "u8")).toEqualTypeOf<(Uint8Array<ArrayBuffer> | null)[]>();
expectTypeOf(swapBytes([new Int16Array(1)])).toEqualTypeOf<Int16Array<ArrayBuffer>[]>();

// @ts-expect-error the order must be spelled out
decode(blob, "f64");
// @ts-expect-error neither the natural array nor a float array
decode(blob, "i16le", { into: new Int32Array(1) });
// @ts-expect-error not a float type
decode(blob, "i16le", { as: "i32" });
// @ts-expect-error not numbers
encode(["1"], "u8");
