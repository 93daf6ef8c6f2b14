import { type DecodeOptions, decode, type NumberFormat } from "blobcodec";
import {
  type Contest,
  type Job,
  MIB,
  NativeFloat16,
  onEachBackend,
  type Peers,
  plainCopy,
  SIZES,
  stored,
  upToOneMib,
  viewOf,
} from "../job.js";

type Result = Float64Array | Float32Array | Int32Array;

interface Decoding {
  name: string;
  format: NumberFormat;
  options?: DecodeOptions;
  Result: Float64ArrayConstructor | Float32ArrayConstructor | Int32ArrayConstructor;
  step: number;
  write(view: DataView, at: number, value: number): void;
  /** `target` gives the array to fill: the same one each time, or a new one. */
  rivals(blob: Uint8Array, target: () => Result, size: number, peers: Partial<Peers>): Contest["contestants"];
}

function decoding({ name, format, options, Result, step, write, rivals }: Decoding): Job {
  return {
    name,
    // One job shows what happens to a result that no cache holds.
    sizes: format === "f64be" ? [...SIZES, 64 * MIB] : SIZES,
    modes: ["into", "fresh"],
    prepare(size, mode, peers) {
      const count = size / Result.BYTES_PER_ELEMENT;
      const blob = stored(count, step, write);
      const into = mode === "into" ? new Result(count) : undefined;
      const ours = onEachBackend((backend) => {
        const all = { ...options, ...(into && { into }), ...(backend !== "auto" && { backend }) };
        return () => decode(blob, format, all);
      });
      const target = into ? () => into : () => new Result(count);
      return {
        contestants: { ...ours, ...rivals(blob, target, size, peers), ...plainCopy(size, mode) },
        reset: () => into?.fill(0),
      };
    },
  };
}

function writeInt24(view: DataView, at: number, value: number): void {
  const sample = Math.round(value * 2 ** 23);
  view.setUint16(at, sample, true);
  view.setInt8(at + 2, sample >> 16);
}

function loopF64be(blob: Uint8Array, values: Result): Result {
  const view = viewOf(blob);
  for (let index = 0, count = values.length; index < count; index++) values[index] = view.getFloat64(8 * index);
  return values;
}

function loopF64le(blob: Uint8Array, values: Result): Result {
  const view = viewOf(blob);
  for (let index = 0, count = values.length; index < count; index++) values[index] = view.getFloat64(8 * index, true);
  return values;
}

// One word a value, read a byte early and shifted down. Only the first value has no byte before it.
function loopI24(blob: Uint8Array, values: Result): Result {
  const view = viewOf(blob);
  values[0] = (view.getInt32(0, true) << 8) >> 8;
  for (let index = 1, count = values.length; index < count; index++) {
    values[index] = view.getInt32(3 * index - 1, true) >> 8;
  }
  return values;
}

function loopAudio(blob: Uint8Array, values: Result): Result {
  const view = viewOf(blob);
  values[0] = ((view.getInt32(0, true) << 8) >> 8) * 2 ** -23;
  for (let index = 1, count = values.length; index < count; index++) {
    values[index] = (view.getInt32(3 * index - 1, true) >> 8) * 2 ** -23;
  }
  return values;
}

function loopTable(blob: Uint8Array, values: Result, table: Float32Array): Result {
  const view = viewOf(blob);
  for (let index = 0, count = values.length; index < count; index++) {
    values[index] = table[view.getUint16(2 * index, true)];
  }
  return values;
}

function halfTable(): Float32Array {
  return Float32Array.from({ length: 65536 }, (_, code) => {
    const [exponent, fraction] = [(code >> 10) & 31, (code & 1023) / 1024];
    const normal = exponent === 31 ? (fraction ? NaN : Infinity) : (1 + fraction) * 2 ** (exponent - 15);
    return (code >> 15 ? -1 : 1) * (exponent === 0 ? fraction * 2 ** -14 : normal);
  });
}

function filled(values: Result, source: ArrayLike<number>): Result {
  values.set(source);
  return values;
}

export const DECODE_JOBS: Job[] = [
  decoding({
    name: "f64be decode",
    format: "f64be",
    Result: Float64Array,
    step: 8,
    write: (view, at, value) => view.setFloat64(at, value),
    rivals(blob, target, size, { Buffer, byteData, binaryParser }) {
      const parser = binaryParser?.Parser.start().array("values", { type: "doublebe", length: size / 8 });
      const unpack = (values: Result) =>
        byteData.unpackArrayTo(blob, { bits: 64, fp: true, be: true }, values) ?? values;
      const copyAndSwap = (values: Result): Result => {
        const bytes = Buffer.from(values.buffer);
        bytes.set(blob);
        bytes.swap64();
        return values;
      };
      return {
        "DataView loop": () => loopF64be(blob, target()),
        "copy, swap64": Buffer && (() => copyAndSwap(target())),
        ...upToOneMib(size, {
          "byte-data": byteData && (() => unpack(target())),
          "binary-parser": parser && (() => filled(target(), parser.parse(blob).values)),
        }),
      };
    },
  }),
  decoding({
    name: "f64le decode",
    format: "f64le",
    Result: Float64Array,
    step: 8,
    write: (view, at, value) => view.setFloat64(at, value, true),
    rivals: (blob, target) => ({
      "DataView loop": () => loopF64le(blob, target()),
      "byte view, set": () => {
        const values = target();
        new Uint8Array(values.buffer).set(blob);
        return values;
      },
    }),
  }),
  decoding({
    name: "i24le decode",
    format: "i24le",
    Result: Int32Array,
    step: 3,
    write: writeInt24,
    rivals(blob, target, _size, { Buffer, byteData }) {
      const buffer = Buffer?.from(blob.buffer, blob.byteOffset, blob.length);
      const unpack = (values: Result) => byteData.unpackArrayTo(blob, { bits: 24, signed: true }, values) ?? values;
      const read = (values: Result): Result => {
        for (let index = 0; index < values.length; index++) values[index] = buffer.readIntLE(3 * index, 3);
        return values;
      };
      return {
        "getInt32 loop": () => loopI24(blob, target()),
        readIntLE: buffer && (() => read(target())),
        "byte-data": byteData && (() => unpack(target())),
      };
    },
  }),
  decoding({
    name: "i24le to scaled f32",
    format: "i24le",
    options: { as: "f32", scale: 2 ** -23 },
    Result: Float32Array,
    step: 3,
    write: writeInt24,
    rivals: (blob, target) => ({ "getInt32 loop": () => loopAudio(blob, target()) }),
  }),
  decoding({
    name: "f16le decode",
    format: "f16le",
    Result: Float32Array,
    step: 2,
    write: (view, at, value) =>
      view.setUint16(at, (value < 0 ? 0x8000 : 0) | (0x2000 + Math.abs(value) * 0x1c00), true),
    rivals(blob, target, _size, { float16 }) {
      const table = halfTable();
      // Both kinds of Float16Array need aligned bytes.
      const aligned = () => blob.slice().buffer;
      const read = (values: Result): Result => {
        new float16.Float16Array(aligned()).forEach((value: number, index: number) => {
          values[index] = value;
        });
        return values;
      };
      const Half = NativeFloat16;
      return {
        "lookup table": () => loopTable(blob, target(), table),
        Float16Array: Half && (() => filled(target(), new Half(aligned()))),
        "@petamoriken/float16": float16 && (() => read(target())),
      };
    },
  }),
];
