import { encode, type NumberFormat } from "blobcodec";
import {
  type Contest,
  type Job,
  misaligned,
  NativeFloat16,
  onEachBackend,
  type Peers,
  plainCopy,
  SIZES,
  viewOf,
  wave,
} from "../job.js";

type Source = Float64Array | Float32Array | Int32Array;

interface Encoding {
  format: NumberFormat;
  Source: Float64ArrayConstructor | Float32ArrayConstructor | Int32ArrayConstructor;
  step: number;
  amplitude: number;
  rivals(values: Source, target: () => Uint8Array, peers: Partial<Peers>): Contest["contestants"];
}

function encoding({ format, Source, step, amplitude, rivals }: Encoding): Job {
  return {
    name: `${format} encode`,
    sizes: SIZES,
    modes: ["into", "fresh"],
    prepare(size, mode, peers) {
      const count = size / Source.BYTES_PER_ELEMENT;
      const values = new Source(count);
      for (let index = 0; index < count; index++)
        values[index] = index < 4099 ? amplitude * wave(index) : values[index - 4099];
      const into = mode === "into" ? misaligned(count * step) : undefined;
      const ours = onEachBackend((backend) => {
        const options = { ...(into && { into }), ...(backend !== "auto" && { backend }) };
        return () => encode(values, format, options);
      });
      const target = into ? () => into : () => new Uint8Array(count * step);
      return {
        contestants: { ...ours, ...rivals(values, target, peers), ...plainCopy(size, mode) },
        reset: () => into?.fill(0),
      };
    },
  };
}

function loopF64be(values: Source, blob: Uint8Array): Uint8Array {
  const view = viewOf(blob);
  for (let index = 0, count = values.length; index < count; index++) view.setFloat64(8 * index, values[index]);
  return blob;
}

function loopI24(values: Source, blob: Uint8Array): Uint8Array {
  for (let index = 0, at = 0, count = values.length; index < count; index++, at += 3) {
    const value = values[index];
    if (value < -8388608 || value > 8388607) throw new RangeError(`Value ${index} is out of range`);
    blob[at] = value;
    blob[at + 1] = value >> 8;
    blob[at + 2] = value >> 16;
  }
  return blob;
}

function byteDataRival(values: Source, target: () => Uint8Array, type: object, { byteData }: Partial<Peers>) {
  const pack = (): Uint8Array => {
    const blob = target();
    byteData.packArrayTo(values, type, blob);
    return blob;
  };
  return { "byte-data": byteData && pack };
}

export const ENCODE_JOBS: Job[] = [
  encoding({
    format: "f64be",
    Source: Float64Array,
    step: 8,
    amplitude: 1,
    rivals(values, target, peers) {
      const bytes = new Uint8Array(values.buffer);
      const copyAndSwap = (blob: Uint8Array): Uint8Array => {
        blob.set(bytes);
        return peers.Buffer.prototype.swap64.call(blob);
      };
      return {
        "DataView loop": () => loopF64be(values, target()),
        "copy, swap64": peers.Buffer && (() => copyAndSwap(target())),
        ...byteDataRival(values, target, { bits: 64, fp: true, be: true }, peers),
      };
    },
  }),
  encoding({
    format: "i24le",
    Source: Int32Array,
    step: 3,
    amplitude: 2 ** 23,
    rivals: (values, target, peers) => ({
      "checked loop": () => loopI24(values, target()),
      ...byteDataRival(values, target, { bits: 24, signed: true }, peers),
    }),
  }),
  encoding({
    format: "f16le",
    Source: Float32Array,
    step: 2,
    amplitude: 1,
    rivals(values, target, { float16 }) {
      const through = (Halves: Float32ArrayConstructor): Uint8Array => {
        const blob = target();
        if (blob.byteOffset % 2 === 0)
          new Halves(blob.buffer as ArrayBuffer, blob.byteOffset, values.length).set(values);
        else blob.set(new Uint8Array(new Halves(values).buffer));
        return blob;
      };
      const Half = NativeFloat16;
      return {
        Float16Array: Half && (() => through(Half)),
        "@petamoriken/float16": float16 && (() => through(float16.Float16Array)),
      };
    },
  }),
];
