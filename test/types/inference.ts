// Compiled against the built package, never run: a wrong type is a compile error.

import Database from "better-sqlite3";
import {
  type Column,
  codec,
  createDecodeStream,
  type Decoded,
  type DecodeOptions,
  decode,
  decodeColumn,
  decodeColumnAsync,
  decodeRows,
  encode,
  encodeColumn,
  type Format,
  swapBytes,
  toColumn,
} from "blobcodec";
import { bits, bsonVector, npy, numberList, postgresArray, sliced, wordSwapped, zlib } from "blobcodec/formats";
import { decodeCopy, encodeCopy } from "blobcodec/postgres";
import { array, decodeRecords, encodeRecords, padding, record, text } from "blobcodec/records";
import { readBatches, readColumn, readTable } from "blobcodec/sqlite";
import { expectTypeOf } from "vitest";

declare const blob: Uint8Array;
declare const maybe: number | undefined;
declare const options: DecodeOptions;
declare const perhaps: true | undefined;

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
expectTypeOf(encode([1, 2n], "i64le")).toEqualTypeOf<Buffer<ArrayBuffer>>();
expectTypeOf(encode([1], "u8", { into: blob })).toEqualTypeOf<Uint8Array>();
expectTypeOf(encodeColumn(decodeColumn([], "u8"), "u8")).toEqualTypeOf<(Buffer<ArrayBuffer> | null)[]>();
expectTypeOf(swapBytes([new Int16Array(1)])).toEqualTypeOf<Int16Array<ArrayBuffer>[]>();

expectTypeOf(decode("\\x00", postgresArray("i64"))).toEqualTypeOf<BigInt64Array<ArrayBuffer>>();
expectTypeOf(decode([0], bsonVector("bit"))).toEqualTypeOf<Uint8Array<ArrayBuffer>>();
expectTypeOf(decode(blob, npy("f16be"))).toEqualTypeOf<Float32Array<ArrayBuffer>>();
expectTypeOf(decode(blob, bits(8, { order: "msb" }))).toEqualTypeOf<Uint8Array<ArrayBuffer>>();
expectTypeOf(decode(blob, bits(9, { order: "msb", signed: true }))).toEqualTypeOf<Int16Array<ArrayBuffer>>();
expectTypeOf(decode(blob, bits(33, { order: "lsb" }))).toEqualTypeOf<BigUint64Array<ArrayBuffer>>();
expectTypeOf(createDecodeStream("i24le", { as: "f32" }).readable).toEqualTypeOf<
  ReadableStream<Float32Array<ArrayBuffer>>
>();
expectTypeOf(await decodeColumnAsync([], "i8", { signal: AbortSignal.abort() })).toEqualTypeOf<
  Column<Int8Array<ArrayBuffer>>
>();

const place = { table: "t", column: "v" };
expectTypeOf(readColumn(new Database(), { ...place, format: "i24le" }).values).toEqualTypeOf<Int32Array<ArrayBuffer>>();
expectTypeOf(readColumn(new Database(), { ...place, format: "u8", as: "f32" }).values).toEqualTypeOf<
  Float32Array<ArrayBuffer>
>();

const fields = { id: "i32be", name: "text", other: null } as const;
const copied = await decodeCopy(blob, fields);
expectTypeOf(copied).toEqualTypeOf<{ id: Column<Int32Array<ArrayBuffer>>; name: (string | null)[] }>();
const watched = await decodeCopy(blob, { id: "i32be" }, { as: "f64", onProgress: ({ rows }) => rows.toFixed() });
expectTypeOf(watched.id.values).toEqualTypeOf<Float64Array<ArrayBuffer>>();
expectTypeOf(
  readColumn(new Database(), { ...place, format: "i8", onProgress: ({ rows }) => rows.toFixed() }).values,
).toEqualTypeOf<Int8Array<ArrayBuffer>>();
expectTypeOf(bits(9, { order: "msb", signed: perhaps }).type).toEqualTypeOf<"i16" | "u16">();
new Blob(encodeCopy(copied, fields));

const layout = record(
  { a: "u24le", b: "bool", c: text(3), d: padding(1), e: array("f64be", 2), f: "i128le" },
  { layout: "c" },
);
const records = decodeRecords(blob, layout);
expectTypeOf(records).toEqualTypeOf<{
  a: Uint32Array<ArrayBuffer>;
  b: boolean[];
  c: string[];
  e: Column<Float64Array<ArrayBuffer>>;
  f: bigint[];
}>();
new Blob([encodeRecords(records, layout)]);
expectTypeOf(encodeRecords(records, layout)).toEqualTypeOf<Buffer<ArrayBuffer>>();

export function read<F extends Format>(b: Uint8Array, f: F): Decoded<F> {
  return decode(b, f);
}
export function readWith<F extends Format, O extends DecodeOptions>(b: Uint8Array, f: F, o: O): Decoded<F, O> {
  return decode(b, f, o);
}
expectTypeOf(decode(blob, "i8", perhaps ? { as: "f32" } : {})).toEqualTypeOf<
  Float32Array<ArrayBuffer> | Int8Array<ArrayBuffer>
>();
expectTypeOf(decode(blob, zlib(sliced(npy("i16"), 4)))).toEqualTypeOf<Int16Array<ArrayBuffer>>();
expectTypeOf(createDecodeStream(wordSwapped("f32be")).readable).toEqualTypeOf<
  ReadableStream<Float32Array<ArrayBuffer>>
>();

type Floats = Float32Array<ArrayBuffer>;
declare const cell: unknown;
const embedding = codec("f32le", { length: 384 });
const strict = codec("i16le", { as: "f32", nullRows: "throw" });
expectTypeOf(embedding.decode(blob)).toEqualTypeOf<Floats>();
expectTypeOf(embedding.decode(perhaps ? blob : null)).toEqualTypeOf<Floats | null>();
expectTypeOf(embedding.decode(cell)).toEqualTypeOf<Floats | null | undefined>();
expectTypeOf([blob].map(embedding.decode)).toEqualTypeOf<Floats[]>();
expectTypeOf(embedding.encode([1])).toEqualTypeOf<Buffer<ArrayBuffer>>();
expectTypeOf(embedding.encode(perhaps ? [1] : null)).toEqualTypeOf<Buffer<ArrayBuffer> | null>();
expectTypeOf(codec("f32le", { encoding: "base64" }).encode([1])).toEqualTypeOf<string>();
expectTypeOf(embedding.decodeInto(blob, new Float64Array(1))).toEqualTypeOf<Float64Array<ArrayBuffer>>();
expectTypeOf(strict.decodeColumn([cell]).at(-1)).toEqualTypeOf<Floats>();
expectTypeOf(decodeColumn([blob], "f32le", { nullRows: "throw" }).map((row) => row.length)).toEqualTypeOf<number[]>();
expectTypeOf(toColumn(structuredClone(embedding.decodeColumn([])))).toEqualTypeOf<Column<Floats>>();

const wanted = { id: "value", a: "f64le", b: strict } as const;
type Wanted<Id> = { id: Id[]; a: Column<Float64Array<ArrayBuffer>>; b: Column<Floats, never> };
expectTypeOf(decodeRows([{ id: 1, a: blob, b: blob }], wanted)).toEqualTypeOf<Wanted<number>>();
expectTypeOf(decodeRows([[cell]], wanted)).toEqualTypeOf<Wanted<unknown>>();
expectTypeOf(readTable(new Database(), { table: "t", fields: wanted })).toEqualTypeOf<Wanted<unknown>>();
expectTypeOf([...readBatches(new Database(), { table: "t", fields: { a: "u8" }, rows: 9 })][0].a.values).toEqualTypeOf<
  Uint8Array<ArrayBuffer>
>();
expectTypeOf((await decodeCopy(blob, { id: strict })).id).toEqualTypeOf<Column<Floats, never>>();

// @ts-expect-error a misspelt option
readColumn(new Database(), { ...place, format: "u8", wehre: "id > 1" });
// @ts-expect-error a misspelt option
readTable(new Database(), { table: "t", fields: wanted, wehre: "id > 1" });
// @ts-expect-error a misspelt option
decode(blob, "u8", { as: "f32", lenght: 1 });
// @ts-expect-error a misspelt option
decodeColumn([blob], "u8", { as: "f32", lenght: 1 });
// @ts-expect-error a misspelt option
encode([1], "u8", { scale: 2, overflwo: "clamp" });
// @ts-expect-error a misspelt option
codec("u8", { as: "f32", lenght: 1 });
// @ts-expect-error a misspelt option
decodeCopy(blob, fields, { as: "f32", singal: undefined });
// @ts-expect-error a codec has no into
codec("u8", { as: "f32", into: new Float32Array(1) });
// @ts-expect-error a field is missing
encodeRecords({ a: [1] }, layout);
// @ts-expect-error the order must be spelled out
decode(blob, "f64");
// @ts-expect-error neither the natural array nor a float array
decode(blob, "i16le", { into: new Int32Array(1) });
// @ts-expect-error not a float type
decode(blob, "i16le", { as: "i32" });
// @ts-expect-error not numbers
encode(["1"], "u8");

const peak = record({ mz: "f64le", flags: array("u8", 2), gap: padding(1) }, { layout: "packed" });
type Peaks = { mz: Float64Array<ArrayBuffer>; flags: Column<Uint8Array<ArrayBuffer>> };
const peaks = { mz: [1], flags: [[1, 2]] };
declare const sqlite: Database.Database;

expectTypeOf(decode(blob, peak)).toEqualTypeOf<Peaks>();
expectTypeOf(decode(blob, zlib(sliced(npy(peak), 4)), { length: 1 })).toEqualTypeOf<Peaks>();
expectTypeOf(codec(zlib(peak)).decode(blob)).toEqualTypeOf<Peaks>();
expectTypeOf(codec(peak, { encoding: "hex" }).encode(peaks)).toEqualTypeOf<string>();
expectTypeOf(decodeColumn([blob], peak).at(0)).toEqualTypeOf<Peaks | null>();
expectTypeOf(decodeColumn([blob], peak, { nullRows: "throw" }).at(0)).toEqualTypeOf<Peaks>();
expectTypeOf(toColumn(structuredClone(decodeColumn([blob], peak))).values).toEqualTypeOf<Peaks>();
expectTypeOf(createDecodeStream(numberList("i16"), { as: "f32" }).writable).toEqualTypeOf<WritableStream<string>>();
// A format that was read from a configuration has no type, and its stream takes bytes.
createDecodeStream(JSON.parse('"u8"')).writable.getWriter().write(Uint8Array.of(1));
createDecodeStream(JSON.parse('"u8"'), { as: "f32" }).writable.getWriter().write(Uint8Array.of(1));
expectTypeOf(createDecodeStream(peak).readable).toEqualTypeOf<ReadableStream<Peaks>>();
expectTypeOf(readTable(sqlite, { table: "t", fields: { a: peak, b: codec(peak) } }).b.values).toEqualTypeOf<Peaks>();
expectTypeOf(readTable(sqlite, { table: "t", fields: { a: zlib(peak) } }).a.values).toEqualTypeOf<Peaks>();
expectTypeOf(readColumn(sqlite, { table: "t", column: "v", format: peak }).values).toEqualTypeOf<Peaks>();
expectTypeOf((await decodeCopy(blob, { v: peak })).v.values).toEqualTypeOf<Peaks>();
encodeCopy({ a: [peaks, null], b: decodeColumn([blob], peak) }, { a: peak, b: codec(peak) });
encodeColumn([peaks, null], peak);
encodeColumn([peaks, null], codec(peak));
// @ts-expect-error a field is missing
encode({ mz: [1] }, peak);
// @ts-expect-error a record's fields keep their types
decode(blob, peak, { as: "f32" });
expectTypeOf(decode(blob, npy("c128"))).toEqualTypeOf<Float64Array<ArrayBuffer>>();
expectTypeOf(decode(blob, npy("bool"))).toEqualTypeOf<Uint8Array<ArrayBuffer>>();

const singles = codec("i16le", { as: "f32" });
expectTypeOf(decodeColumn([blob], singles, { length: 2 }).values).toEqualTypeOf<Float32Array<ArrayBuffer>>();
expectTypeOf(readColumn(sqlite, { table: "t", column: "v", format: singles }).values).toEqualTypeOf<
  Float32Array<ArrayBuffer>
>();
expectTypeOf(encodeColumn([[1]], codec("u8", { encoding: "hex" }))).toEqualTypeOf<(string | null)[]>();

const level = codec("i24le", { as: "f32", scale: 2 ** -23 });
const frame = record(
  { a: level, b: codec("i16be", { bias: 1 }), c: codec("u8"), d: array(level, 2) },
  { layout: "packed" },
);
expectTypeOf(decode(blob, frame)).toEqualTypeOf<{
  a: Float32Array<ArrayBuffer>;
  b: Float64Array<ArrayBuffer>;
  c: Uint8Array<ArrayBuffer>;
  d: Column<Float32Array<ArrayBuffer>>;
}>();
encode({ a: [1], b: new Float32Array(1), c: [1], d: [[1, 2]] }, frame);
swapBytes(blob, frame);
// @ts-expect-error a field's codec is one of numbers
record({ a: codec(frame) }, { layout: "packed" });
expectTypeOf(encode([1], level)).toEqualTypeOf(level.encode([1]));
expectTypeOf(encode([1], codec("u8", { encoding: "hex" }))).toEqualTypeOf<string>();
