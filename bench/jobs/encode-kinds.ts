// Encoding each kind of values, to each family of formats.
import { deflateSync } from "node:zlib";
import { codec, encode, type Format, type Values } from "blobcodec";
import { counted, npy, pgvector, postgresArray, zlib } from "blobcodec/formats";
import { type Job, viewOf } from "../job.js";
import { bufferOf, row, signal } from "./row.js";

function writing<V extends Values>(
  from: string,
  make: (size: number) => V,
  format: Format,
  against: string,
  write: (values: V) => unknown,
): Job {
  return row(`${from} to ${typeof format === "string" ? format : format.name}`, (size) => {
    const values = make(size);
    return [() => encode(values, format), { [against]: () => write(values) }];
  });
}

const doubles = (size: number) => signal(Float64Array, size / 8);
const singles = (size: number) => signal(Float32Array, size / 4);
const list = (size: number): number[] => JSON.parse(JSON.stringify([...doubles(size)]));

function afterHeader(head: Uint8Array, values: ArrayBufferView): Buffer {
  const blob = Buffer.allocUnsafeSlow(head.length + values.byteLength);
  blob.set(head);
  blob.set(bufferOf(values), head.length);
  return blob;
}

const vector = writing("a Float32Array", singles, pgvector("f32"), "copy, swap32", (values) => {
  const blob = afterHeader(Uint8Array.of(values.length >> 8, values.length, 0, 0), values);
  blob.subarray(4).swap32();
  return blob;
});

export const ENCODE_KIND_JOBS: Job[] = [
  writing(
    "a Float64Array",
    (size) => signal(Float64Array, size / 8, 1e15).map(Math.round),
    "i64le",
    "BigInt loop",
    (values) => {
      const integers = new BigInt64Array(values.length);
      for (let index = 0; index < values.length; index++) integers[index] = BigInt(values[index]);
      return integers;
    },
  ),
  writing("a Float32Array", singles, "f32le", "slice", (values) => new Uint8Array(values.slice().buffer)),
  writing(
    "a Float64Array",
    doubles,
    "f32le",
    "constructor",
    (values) => new Uint8Array(new Float32Array(values).buffer),
  ),
  writing(
    "an Int32Array",
    (size) => signal(Int32Array, size / 4, 30_000),
    "i16le",
    "constructor",
    (values) => new Uint8Array(new Int16Array(values).buffer),
  ),
  writing("a plain array", list, "f32le", "constructor", (values) => new Uint8Array(new Float32Array(values).buffer)),
  { ...vector, sizes: vector.sizes.slice(0, 2) },
  writing("a Float64Array", doubles, counted("f64be", "u32be"), "copy, swap64", (values) => {
    const blob = afterHeader(new Uint8Array(4), values);
    blob.writeUInt32BE(values.length);
    blob.subarray(4).swap64();
    return blob;
  }),
  writing("a Float64Array", doubles, postgresArray("f64"), "DataView loop", (values) => {
    const blob = new Uint8Array(20 + 12 * values.length);
    const view = viewOf(blob);
    for (const [index, word] of [1, 0, 701, values.length, 1].entries()) view.setInt32(4 * index, word);
    for (let index = 0; index < values.length; index++) {
      view.setInt32(20 + 12 * index, 8);
      view.setFloat64(24 + 12 * index, values[index]);
    }
    return blob;
  }),
  writing("a Float64Array", doubles, zlib("f64le"), "deflateSync", (values) => deflateSync(values)),
  row("a Float64Array to .npy", (size) => {
    const values = doubles(size);
    const format = npy("f64");
    const head = encode(values, format).slice(0, 128);
    return [() => encode(values, format), { "a kept header, copy": () => afterHeader(head, values) }];
  }),
  row("a Float32Array to scaled i16le", (size) => {
    const values = singles(size);
    const options = { scale: 2 ** -15, overflow: "clamp" } as const;
    const loop = (): Int16Array => {
      const samples = new Int16Array(values.length);
      // Adding and subtracting this rounds to nearest, with ties to even.
      for (let at = 0; at < values.length; at++)
        samples[at] = Math.max(-32768, Math.min(values[at] * 32768 + 1.5 * 2 ** 52 - 1.5 * 2 ** 52, 32767));
      return samples;
    };
    return [() => encode(values, "i16le", options), { loop }];
  }),
  row("codec.encode, base64", (size) => {
    const values = singles(size);
    const { encode } = codec("f32le", { encoding: "base64" });
    return [() => encode(values), { "Buffer.toString": () => bufferOf(values).toString("base64") }];
  }),
];
