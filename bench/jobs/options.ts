// Decoding with each option.
import { codec, createDecodeStream, decode, type NumberFormat } from "blobcodec";
import { type Job, KIB, viewOf } from "../job.js";
import { bufferOf, cell, copyOut, row, shifted, signal } from "./row.js";

type Source = Float64ArrayConstructor | Float32ArrayConstructor | Int16ArrayConstructor;

function converting(format: NumberFormat, From: Source, as: "f32" | "f64"): Job[] {
  const To = as === "f32" ? Float32Array : Float64Array;
  const values = (size: number) => signal(From as Float64ArrayConstructor, size / To.BYTES_PER_ELEMENT, 100);
  return [
    row(
      `aligned ${format} to ${as}`,
      (size) => {
        const bytes = bufferOf(values(size));
        const into = new To(size / To.BYTES_PER_ELEMENT);
        const options = { into };
        const set = () => into.set(new From(bytes.buffer as ArrayBuffer, bytes.byteOffset, into.length)) ?? into;
        return [() => decode(bytes, format, options), { "TypedArray.set": set }];
      },
      "into",
    ),
    row(`misaligned ${format} to ${as}`, (size) => {
      const bytes = shifted(values(size));
      const options = { as };
      return [() => decode(bytes, format, options), { "slice, constructor": () => new To(new From(copyOut(bytes))) }];
    }),
  ];
}

function guarded(name: string, fill: (count: number) => Float32Array): Job {
  return row(`codec.decode, guarding ${name}`, (size) => {
    const bytes = shifted(fill(size / 4));
    const { decode } = codec("f32le", { length: size / 4 });
    const unguarded = codec("f32le", { length: size / 4, guard: false });
    return [
      () => decode(bytes),
      { slice: () => new Float32Array(copyOut(bytes)), "no guard": () => unguarded.decode(bytes) },
    ];
  });
}

const decodeInto = row(
  "codec.decodeInto, f64be",
  (size) => {
    const bytes = cell(size);
    const into = new Float64Array(size / 8);
    const { decodeInto } = codec("f64be", { length: size / 8 });
    const copyAndSwap = (): Float64Array => {
      const target = Buffer.from(into.buffer);
      target.set(bytes);
      target.swap64();
      return into;
    };
    return [() => decodeInto(bytes, into), { "copy, swap64": copyAndSwap }];
  },
  "into",
);

export const OPTION_JOBS: Job[] = [
  ...converting("f32le", Float32Array, "f64"),
  ...converting("i16le", Int16Array, "f32"),
  ...converting("f64le", Float64Array, "f32"),
  row("i64le to f64", (size) => {
    const longs = BigInt64Array.from(signal(Int32Array, size / 8, 1e9), BigInt);
    const bytes = shifted(longs);
    const options = { as: "f64" } as const;
    const loop = (): Float64Array => {
      const view = viewOf(bytes);
      const values = new Float64Array(size / 8);
      for (let at = 0; at < values.length; at++)
        values[at] = view.getInt32(8 * at + 4, true) * 2 ** 32 + view.getUint32(8 * at, true);
      return values;
    };
    return [() => decode(bytes, "i64le", options), { "DataView loop": loop }];
  }),
  row("i16le with scale and bias", (size) => {
    const bytes = shifted(signal(Int16Array, size / 8, 30_000));
    const options = { scale: 0.1, bias: 3 };
    const loop = (): Float64Array => {
      const view = viewOf(bytes);
      const values = new Float64Array(size / 8);
      for (let index = 0; index < values.length; index++) values[index] = view.getInt16(2 * index, true) * 0.1 + 3;
      return values;
    };
    return [() => decode(bytes, "i16le", options), { "DataView loop": loop }];
  }),
  row("f64le with offset and stride", (size) => {
    const bytes = cell(2 * size);
    const options = { offset: 8, stride: 16 };
    const loop = (): Float64Array => {
      const view = viewOf(bytes);
      const values = new Float64Array(size / 8);
      for (let index = 0; index < values.length; index++) values[index] = view.getFloat64(8 + 16 * index, true);
      return values;
    };
    return [() => decode(bytes, "f64le", options), { "DataView loop": loop }];
  }),
  row("f64le with copy: false", (size) => {
    const bytes = Buffer.from(copyOut(cell(size)));
    const options = { copy: false };
    return [
      () => decode(bytes, "f64le", options),
      { "a view": () => new Float64Array(bytes.buffer, bytes.byteOffset, size / 8) },
    ];
  }),
  guarded("a signal", (count) => signal(Float32Array, count)),
  guarded("ASCII-like numbers", (count) => new Float32Array(count).fill(12.2)),
  decodeInto,
  row("a stream of f64be, by chunk", (size) => {
    const chunks = Array(Math.ceil((256 * KIB) / Math.max(size, KIB))).fill(cell(size));
    const through = async (stream: TransformStream): Promise<unknown[]> => {
      const source = new ReadableStream({
        start(controller) {
          for (const chunk of chunks) controller.enqueue(chunk);
          controller.close();
        },
      });
      const parts = [];
      for await (const part of source.pipeThrough(stream)) parts.push(part);
      return parts;
    };
    const swapping = () =>
      new TransformStream({
        transform: (chunk, out) => out.enqueue(new Float64Array(Buffer.from(copyOut(chunk)).swap64().buffer)),
      });
    return [async () => through(createDecodeStream("f64be")), { "slice, swap64": async () => through(swapping()) }];
  }),
];
