// Decoding each family of formats.
import { deflateSync, inflateSync } from "node:zlib";
import { decode, encode, type Format } from "blobcodec";
import {
  bsonVector,
  counted,
  libsqlVector,
  npy,
  numberList,
  pgvector,
  postgresArray,
  sliced,
  transformed,
  wordSwapped,
  zlib,
} from "blobcodec/formats";
import { type Job, viewOf } from "../job.js";
import { cell, copyOut, row, shifted, signal, swapped16, swapped32, swapped64 } from "./row.js";

/** `width` is the size of a value in the result. */
function stored(
  format: Format,
  width: number,
  against: string,
  read: (bytes: Buffer) => unknown,
  most = Infinity,
): Job {
  const job = row(`decode ${typeof format === "string" ? format : format.name}`, (size) => {
    const bytes = shifted(encode(signal(Int16Array, size / width, 100), format));
    return [() => decode(bytes, format), { [against]: () => read(bytes) }];
  });
  return { ...job, sizes: job.sizes.filter((size) => size / width <= most) };
}

export const FORMAT_JOBS: Job[] = [
  stored("i64be", 8, "slice, swap64", (bytes) => new BigInt64Array(swapped64(copyOut(bytes)))),
  stored("bf16le", 4, "DataView loop", (bytes) => {
    const view = viewOf(bytes);
    const words = new Uint32Array(bytes.length / 2);
    for (let index = 0; index < words.length; index++) words[index] = view.getUint16(2 * index, true) << 16;
    return new Float32Array(words.buffer);
  }),
  stored(npy("f64"), 8, "slice", (bytes) => new Float64Array(copyOut(bytes, 10 + bytes.readUInt16LE(8)))),
  stored(bsonVector("f32"), 4, "slice", (bytes) => new Float32Array(copyOut(bytes, 2))),
  stored(libsqlVector("f64"), 8, "slice", (bytes) => new Float64Array(copyOut(bytes, 0, bytes.length - 1)), 65_536),
  stored(pgvector("f32"), 4, "slice, swap32", (bytes) => new Float32Array(swapped32(copyOut(bytes, 4))), 16_000),
  stored(postgresArray("f64"), 8, "DataView loop", (bytes) => {
    const view = viewOf(bytes);
    const values = new Float64Array(view.getInt32(12));
    for (let index = 0; index < values.length; index++) values[index] = view.getFloat64(24 + 12 * index);
    return values;
  }),
  stored(counted("f64be", "u32be"), 8, "slice, swap64", (bytes) => new Float64Array(swapped64(copyOut(bytes, 4)))),
  stored(wordSwapped("f32be"), 4, "slice, swap16", (bytes) => new Float32Array(swapped16(copyOut(bytes)))),
  row('decode npy("bool")', (size) => {
    const format = npy("bool");
    const bytes = shifted(
      encode(
        signal(Int16Array, size, 100).map((value) => value & 1),
        format,
      ),
    );
    return [() => decode(bytes, format), { slice: () => new Uint8Array(copyOut(bytes, 128)) }];
  }),
  // As mysql2 gives a `VECTOR`.
  row("a parsed list to f32", (size) => {
    const list: number[] = JSON.parse(`[${signal(Float64Array, size / 4)}]`);
    const format = numberList("f32");
    return [() => decode(list, format), { constructor: () => new Float32Array(list) }];
  }),
  row("decode sliced", (size) => {
    const bytes = cell(size + 48);
    const format = sliced("f64le", 47, -1);
    return [() => decode(bytes, format), { slice: () => new Float64Array(copyOut(bytes, 47, bytes.length - 1)) }];
  }),
  row("decode transformed", (size) => {
    const bytes = cell(size + 8);
    const format = transformed("f64le", { read: (whole) => whole.subarray(8) });
    return [() => decode(bytes, format), { slice: () => new Float64Array(copyOut(bytes.subarray(8))) }];
  }),
  row("decode zlib", (size) => {
    const stream = deflateSync(cell(size));
    const format = zlib("f64le");
    return [() => decode(stream, format), { inflateSync: () => new Float64Array(copyOut(inflateSync(stream))) }];
  }),
];
