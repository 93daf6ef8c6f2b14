import { decode, encode } from "blobcodec";
import { bits } from "blobcodec/formats";
import { decodeRecords, record } from "blobcodec/records";
import { type Job, MIB, misaligned, onEachBackend, plainCopy, stored, viewOf, wave } from "../job.js";

const SIZES = [1600, MIB];

const READING = record(
  { time: "f64le", x: "f32le", y: "f32le", id: "u32le", level: "i16le", flags: "u8", count: "u32le" },
  { layout: "c" },
);
const RECORD_BYTES = 32;

function newColumns(count: number) {
  return {
    time: new Float64Array(count),
    x: new Float32Array(count),
    y: new Float32Array(count),
    id: new Uint32Array(count),
    level: new Int16Array(count),
    flags: new Uint8Array(count),
    count: new Uint32Array(count),
  };
}

function loopRecords(blob: Uint8Array): object {
  const view = viewOf(blob);
  const columns = newColumns(blob.length / RECORD_BYTES);
  const { time, x, y, id, level, flags, count } = columns;
  for (let row = 0, at = 0, rows = time.length; row < rows; row++, at += RECORD_BYTES) {
    time[row] = view.getFloat64(at, true);
    x[row] = view.getFloat32(at + 8, true);
    y[row] = view.getFloat32(at + 12, true);
    id[row] = view.getUint32(at + 16, true);
    level[row] = view.getInt16(at + 20, true);
    flags[row] = view.getUint8(at + 22);
    count[row] = view.getUint32(at + 24, true);
  }
  return columns;
}

function toColumns(rows: Record<string, number>[]): object {
  const columns = newColumns(rows.length);
  const { time, x, y, id, level, flags, count } = columns;
  rows.forEach((row, at) => {
    time[at] = row.time;
    x[at] = row.x;
    y[at] = row.y;
    id[at] = row.id;
    level[at] = row.level;
    flags[at] = row.flags;
    count[at] = row.count;
  });
  return columns;
}

const records: Job = {
  name: "records of 7 numbers",
  sizes: SIZES,
  modes: ["fresh"],
  prepare(size, mode, { binaryParser }) {
    const blob = stored(size / 4, 4, (view, at, value) => view.setFloat32(at, value, true));
    const fields = binaryParser?.Parser.start().doublele("time").floatle("x").floatle("y").uint32le("id");
    const type = fields?.int16le("level").uint8("flags").seek(1).uint32le("count").seek(4);
    const parser = binaryParser?.Parser.start().array("rows", { type, length: size / RECORD_BYTES });
    return {
      contestants: {
        ...onEachBackend((backend) => () => decodeRecords(blob, READING, { backend })),
        "DataView loop": () => loopRecords(blob),
        "binary-parser": parser && (() => toColumns(parser.parse(blob).rows)),
        ...plainCopy(size, mode),
      },
    };
  },
};

function unpackFlags(blob: Uint8Array, flags: Uint8Array): Uint8Array {
  for (let at = 0, to = 0, end = blob.length; at < end; at++, to += 8) {
    const byte = blob[at];
    flags[to] = byte >> 7;
    flags[to + 1] = (byte >> 6) & 1;
    flags[to + 2] = (byte >> 5) & 1;
    flags[to + 3] = (byte >> 4) & 1;
    flags[to + 4] = (byte >> 3) & 1;
    flags[to + 5] = (byte >> 2) & 1;
    flags[to + 6] = (byte >> 1) & 1;
    flags[to + 7] = byte & 1;
  }
  return flags;
}

function packFlags(flags: Uint8Array, blob: Uint8Array): Uint8Array {
  for (let at = 0, from = 0, end = blob.length; at < end; at++, from += 8) {
    const high = (flags[from] << 3) | (flags[from + 1] << 2) | (flags[from + 2] << 1) | flags[from + 3];
    blob[at] = (high << 4) | (flags[from + 4] << 3) | (flags[from + 5] << 2) | (flags[from + 6] << 1) | flags[from + 7];
  }
  return blob;
}

function unpack12(blob: Uint8Array, values: Uint16Array): Uint16Array {
  for (let at = 0, to = 0, end = blob.length; at < end; at += 3, to += 2) {
    const middle = blob[at + 1];
    values[to] = (blob[at] << 4) | (middle >> 4);
    values[to + 1] = ((middle & 15) << 8) | blob[at + 2];
  }
  return values;
}

function pack12(values: Uint16Array, blob: Uint8Array): Uint8Array {
  for (let at = 0, from = 0, end = blob.length; at < end; at += 3, from += 2) {
    const first = values[from];
    const second = values[from + 1];
    if ((first | second) > 4095) throw new RangeError("A value is out of range");
    blob[at] = first >> 4;
    blob[at + 1] = (first << 4) | (second >> 8);
    blob[at + 2] = second;
  }
  return blob;
}

function bitJobs<A extends Uint8Array | Uint16Array>(
  width: number,
  Values: { new (length: number): A; BYTES_PER_ELEMENT: number },
  unpack: (blob: Uint8Array, values: A) => A,
  pack: (values: A, blob: Uint8Array) => Uint8Array,
): Job[] {
  const format = bits(width, { order: "msb" });
  return (["decode", "encode"] as const).map((direction) => ({
    name: `${width}-bit ${direction}`,
    sizes: SIZES,
    modes: ["into"],
    prepare(size, mode) {
      const values = new Values(size / Values.BYTES_PER_ELEMENT);
      for (let index = 0; index < values.length; index++) values[index] = (wave(index) + 1) * 2 ** (width - 1);
      const blob = pack(values, misaligned((values.length * width) / 8));
      const decoding = direction === "decode";
      const ours = onEachBackend((backend) =>
        decoding
          ? () => decode(blob, format, { into: values, backend })
          : () => encode(values, format, { into: blob, backend }),
      );
      const loop = decoding ? () => unpack(blob, values) : () => pack(values, blob);
      return {
        contestants: { ...ours, "unrolled loop": loop, ...plainCopy(size, mode) },
        reset: () => (decoding ? values : blob).fill(0),
      };
    },
  }));
}

export const RECORD_JOBS: Job[] = [
  records,
  ...bitJobs(1, Uint8Array, unpackFlags, packFlags),
  ...bitJobs(12, Uint16Array, unpack12, pack12),
];
