import { type Column, codec, createDecodeStream, decode, decodeColumn, encode } from "blobcodec";
import { bits, npy } from "blobcodec/formats";
import { type Inspection, inspect } from "blobcodec/inspect";
import { decodeCopy } from "blobcodec/postgres";
import { decodeRecords, record, text } from "blobcodec/records";
import { readColumn, type SqliteDatabase } from "blobcodec/sqlite";

declare const db: SqliteDatabase;

const blob = encode([1], npy("f64"));
export const file = new Blob([blob, encode(Float64Array.of(1), "f64le", { backend: "js" })]);
export const doubles: Float64Array = decode(blob, npy("f64"));
export const floats: Float32Array = decode(blob, "i24le", { into: new Float32Array(1) });
export const shared: Int16Array = decode(blob, "i16le", { copy: false });
export const fields: Column<Uint16Array> = decodeColumn([blob], bits(12, { order: "msb" }));
export const stream: ReadableStream<Int32Array> = createDecodeStream("i24le").readable;
export const found: Inspection = inspect([blob, null]);
export const copied: Promise<{ name: (string | null)[] }> = decodeCopy(blob, { name: "text", other: null });
export const names: string[] = decodeRecords(blob, record({ name: text(4) }, { layout: "c" })).name;
export const read: Int32Array = readColumn(db, { table: "t", column: "v", format: "i24le" }).values;

export const bound: Uint8Array = codec("f32le", { length: 1 }).encode([1]);

// @ts-expect-error a misspelt option
readColumn(db, { table: "t", column: "v", format: "i24le", wehre: "1" });
// @ts-expect-error the result is a Float64Array
export const wrong: Int8Array = decode(blob, "f64le");
