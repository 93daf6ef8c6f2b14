// Compiled against the built package, never run: matrices, streams and the fields of tables.
import { createReadStream, createWriteStream } from "node:fs";
import { pipeline } from "node:stream/promises";
import { createGunzip } from "node:zlib";
import {
  type Column,
  codec,
  createDecodeStream,
  createSwapStream,
  decodeColumn,
  decodeColumnAsync,
  encode,
  encodeColumn,
} from "blobcodec";
import { type Comparison, compare } from "blobcodec/compare";
import { numberList } from "blobcodec/formats";
import { decodeCopy, encodeCopy } from "blobcodec/postgres";
import { cstring, prefixedText, record, text } from "blobcodec/records";
import { readColumn, type SqliteDatabase } from "blobcodec/sqlite";
import { expectTypeOf } from "vitest";

type Floats = Float32Array<ArrayBuffer>;
declare const db: SqliteDatabase;
declare const blob: Uint8Array;
declare const matrix: Float32Array;
const vector = codec("f32le", { length: 2, onBadRow: (error) => error.key });
const shared = new Float32Array(new SharedArrayBuffer(8));

expectTypeOf(vector.encodeColumn(matrix)).toEqualTypeOf(vector.encodeColumn([[1, 2]]));
expectTypeOf(encodeColumn(matrix, vector)).toEqualTypeOf(vector.encodeColumn([[1, 2]]));
expectTypeOf(encode([1, 2], vector)).toEqualTypeOf(vector.encode([1, 2]));
encodeColumn(matrix, "f16le", { length: 2 });
// @ts-expect-error a matrix needs length
encodeColumn(matrix, "f16le");

const stored = { table: "t", column: "v", format: vector };
expectTypeOf(readColumn(db, { ...stored, into: shared }).values).toEqualTypeOf<Float32Array<SharedArrayBuffer>>();
expectTypeOf(readColumn(db, { ...stored, into: shared }).at(0)).toEqualTypeOf<typeof shared | null>();
const neverNull = codec("f32le", { nullRows: "throw" });
expectTypeOf(readColumn(db, { ...stored, format: neverNull, into: shared }).at(0)).toEqualTypeOf<typeof shared>();
expectTypeOf(readColumn(db, { ...stored, onBadRow: (error) => error.key }).values).toEqualTypeOf<Floats>();
// @ts-expect-error the codec gives floats of 32 bits
readColumn(db, { ...stored, into: new Int8Array(2) });
// @ts-expect-error no such option
readColumn(db, { ...stored, intoo: shared });
expectTypeOf(decodeColumn([blob], vector, { into: shared }).values).toEqualTypeOf<typeof shared>();
expectTypeOf(decodeColumn([blob], neverNull, { into: shared }).at(0)).toEqualTypeOf<typeof shared>();
expectTypeOf(decodeColumn([blob], vector, { guard: false }).values).toEqualTypeOf<Floats>();
expectTypeOf((await decodeColumnAsync([blob], vector, { into: shared })).values).toEqualTypeOf<typeof shared>();
expectTypeOf(vector.decodeColumn([blob], { into: shared }).values).toEqualTypeOf<typeof shared>();
// @ts-expect-error the codec gives floats of 32 bits
decodeColumn([blob], vector, { into: new Int8Array(2) });
expectTypeOf([[blob]].map(vector.decodeColumn)).toEqualTypeOf<Column<Floats>[]>();
// @ts-expect-error the codec gives floats of 32 bits
vector.decodeColumn([blob], { into: new Int8Array(2) });

for (const stream of [createDecodeStream("f32le"), createDecodeStream(vector), createDecodeStream(numberList("f32"))]) {
  expectTypeOf(stream.readable).toEqualTypeOf<ReadableStream<Floats>>();
}
await pipeline(createReadStream("a"), createGunzip(), createDecodeStream("f32le"), async (parts) => {
  for await (const part of parts) expectTypeOf(part).toEqualTypeOf<Floats>();
});
await pipeline(createReadStream("a"), createDecodeStream(numberList("f32")), createWriteStream("b"));
await pipeline(createReadStream("a"), createSwapStream(8), createWriteStream("b"));
// @ts-expect-error a stream is no function
createDecodeStream("f32le")([]);

const packed = { layout: "packed" } as const;
expectTypeOf(record({ id: "u8", name: text(3) }, packed).size).toEqualTypeOf<number>();
expectTypeOf(record({ name: text(3), note: cstring() }, packed).size).toEqualTypeOf<number | undefined>();
expectTypeOf(record({ name: prefixedText("u8") }, packed).size).toEqualTypeOf<number | undefined>();

const fields = { id: "int8", at: "timestamptz", ok: "bool", vector } as const;
const table = await decodeCopy(
  encodeCopy({ id: [1, 2n], at: [new Date(), null], ok: [true], vector: matrix }, fields),
  fields,
);
expectTypeOf(table.id).toEqualTypeOf<(bigint | null)[]>();
expectTypeOf(table.at).toEqualTypeOf<(Date | null)[]>();
encodeCopy({ id: new Int32Array(1) }, { id: "int4" });
// @ts-expect-error a timestamptz is a Date
encodeCopy({ at: ["2024"] }, { at: "timestamptz" });
// @ts-expect-error a string is not its rows
encodeCopy({ name: "abc" }, { name: "text" });

declare const connection: SqliteDatabase;
const load = { table: "t", column: "v", format: "f64be", nullRows: "throw", against: { mine() {} } } as const;
expectTypeOf(compare("readColumn", connection, load)).toEqualTypeOf<Promise<Comparison>>();
// @ts-expect-error a load needs its column
compare("readColumn", connection, { table: "t", format: "f64be" });
