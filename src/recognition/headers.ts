// Finders for the headers that must agree with the size of their cell.
import { dataViewOf, latin1 } from "../core/arrays.js";
import type { Element } from "../core/elements.js";
import { unlessRefused } from "../core/errors.js";
import { int32At } from "../formats/header.js";
import { npyFormatOf, npySize, readHeader } from "../formats/npy/header.js";
import { runtimeInflate, runtimeInflateStart, runtimeZlib } from "../formats/zlib/runtime-inflater.js";
import { FIXED_CODES, mayBeStream, OWN_CODES } from "../formats/zlib/stream-start.js";
import type { Finder, Glance } from "./finding.js";

/** a9 | version 01 | uint16 count, little-endian | 00 for float32, 01 for float16 | 00 00 00 | the values */
export const sqlServerVector: Finder = ({ bytes: { 2: low, 3: high, 4: isHalf }, size, element }) => {
  if (size === 8 || size !== 8 + (low + 256 * high) * (isHalf ? 2 : 4)) return undefined;
  // Sparse counts can start with 425, a count and zeros. So can 16-bit floats that underflow.
  const weak = element !== undefined && !element.record && (!element.float || (element.size === 2 && !isHalf));
  return {
    name: "a SQL Server VECTOR, with a header",
    values: { start: 8, tail: 0, format: isHalf ? "f16le" : "f32le" },
    weak,
  };
};

/** "#" | one digit n | the size in bytes, in n digits | the data | nothing, LF or CR LF */
export const instrumentBlock: Finder = ({ bytes, head, size }) => {
  const start = 2 + Number(head[1]);
  const digits = head.slice(2, start);
  const tail = size - start - Number(digits);
  if (!/^\d+$/.test(digits) || !(tail >= 0 && tail <= 2)) return undefined;
  if (!"\r\n".endsWith(latin1(bytes.subarray(size - tail)))) return undefined;
  // The cell's size fixes every byte of the header, and of the line end.
  return { name: "an IEEE 488.2 block, as instruments send", values: { start, tail }, weak: start + tail < 4 };
};

export const npyFile: Finder = ({ bytes, size }) => {
  const header = unlessRefused(() => readHeader(bytes));
  const format = header && npyFormatOf(header.contents);
  // Options that suit numbers may not suit a record, so its format is only named.
  if (header?.contents.records)
    return {
      name: "a structured .npy array",
      advice: format && `Read it with ${format}.`,
      stated: { family: "npy", format: undefined, isWhole: false },
    };
  return {
    name: "a .npy file",
    stated: { family: "npy", format, isWhole: header !== undefined && npySize(header) === size },
  };
};

const POSTGRES_TYPES: Record<number, string> = { 701: "f64", 700: "f32", 20: "i64", 23: "i32", 21: "i16" };

export const mayBePostgresArray: Glance = (bytes, start, end) => {
  const oid = end - start < 12 ? 0 : int32At(bytes, start + 8);
  return oid >= 20 && oid <= 701 && oid in POSTGRES_TYPES;
};

/** formats/postgres-array.ts has the layout. */
export const postgresArray: Finder = ({ bytes, size, element }) => {
  const type = size >= 12 && POSTGRES_TYPES[int32At(bytes, 8)];
  if (!type) return undefined;
  const dimensions = bytes[3];
  let count = Math.min(dimensions, 1);
  for (let axis = 0; axis < dimensions; axis++) count *= int32At(bytes, 12 + 8 * axis);
  const start = 12 + 8 * dimensions;
  const width = Number(type.slice(1)) / 8;
  const sizeOfNulls = start + 4 * count;
  const isWhole = size === sizeOfNulls + count * width;
  const format = `postgresArray("${type}")`;
  // An array with NULLs is shorter, and says so.
  const fits = isWhole || (bytes[7] === 1 && size >= sizeOfNulls && size < sizeOfNulls + count * width);
  // The server gives an empty array no dimensions. As 16-bit floats, that is five zeros and a tiny value.
  const isAsSent = dimensions === 0 ? element?.size !== 2 : count > 0 && [width, -1].includes(int32At(bytes, start));
  const weak = !fits || !isAsSent;
  return {
    name: "a Postgres array",
    advice: `That is ${format}.`,
    weak,
    stated: { family: "postgresArray", format, isWhole, count },
  };
};

/** From here on, a count and its two zeros also make a float32 that may be real, from 1e-19 up. */
const LONGEST_SURE_VECTOR = 0x2000;
const MOST_DIMENSIONS = 16_000;

export const mayBePgvector: Glance = (bytes, start, end) => {
  const count = 256 * bytes[start] + bytes[start + 1];
  return end - start === 4 + 4 * count || end - start === 4 + 2 * count;
};

/** By its top byte, a float16 is under 0.002 below this. */
const TINY_HALF = 0x18;
/** A float32 is a power of two where its top 16 bits are a multiple of this, and its others are zero. */
const POWER_OF_TWO = 0x80;

function hasUnderflowed(values: Uint8Array, width: number): boolean {
  const tops = values.filter((_, at) => at % width === 0);
  const tiny = tops.filter((top) => (top & 0x7f) < TINY_HALF).length;
  return tops.length < 32 ? tiny > 0 || tops.length < 2 : tiny > tops.length / 4;
}

function sumsToOne(bytes: Uint8Array, { size }: Element): boolean {
  const view = dataViewOf(bytes);
  let sum = 0;
  for (let at = 0; at + size <= bytes.length; at += size) sum += size === 4 ? view.getFloat32(at) : view.getFloat64(at);
  return Math.abs(sum - 1) < 1e-3;
}

/**
 * Read as floats, the header is a tiny value, and then a zero if they have 16 bits. Real data starts so where it has
 * other tiny values, or where it cannot be negative: a spectrum with a floor such as 2^-126, or probabilities.
 */
function mayBeFloats(bytes: Uint8Array, count: number, width: number, element: Element): boolean {
  const hasNegative = bytes.some((byte, at) => at % element.size === 0 && byte >= 0x80);
  if (element.size === 2) return !hasNegative || hasUnderflowed(bytes.subarray(4, 132), width);
  return !hasNegative && (count % POWER_OF_TWO === 0 || sumsToOne(bytes, element));
}

/** formats/pgvector.ts has the layout. Among integers, or in the other byte order, its header may be a value. */
export const pgvector: Finder = ({ bytes, size, element }) => {
  const count = 256 * bytes[0] + bytes[1];
  if (!element?.float || element.order !== "be" || count > MOST_DIMENSIONS || !mayBePgvector(bytes, 0, size, element))
    return undefined;
  const width = (size - 4) / count;
  const format = `pgvector("f${8 * width}")`;
  const weak = count >= LONGEST_SURE_VECTOR || mayBeFloats(bytes, count, width, element);
  return {
    name: "a pgvector value, with a header",
    advice: `That is ${format}.`,
    weak,
    stated: { family: "pgvector", format, isWhole: true, count },
  };
};

/** The most that is inflated for a look, and how much of a larger stream is read for its start. */
const MOST_INFLATED = 256 * 1024;
const STREAM_START = 256;

/** A stream from byte `start`. Without an inflater to confirm it, there is no finding. */
export const streamFrom =
  (start: number): Finder =>
  ({ bytes, inflate: given }) => {
    if (!mayBeStream(bytes, start)) return undefined;
    const stream = bytes.subarray(start);
    const zlib = runtimeZlib();
    const inflate = zlib ? (part: Uint8Array, limit: number) => runtimeInflate(zlib, part, limit) : given;
    const inflateStart = () => zlib && runtimeInflateStart(zlib, stream.subarray(0, STREAM_START));
    const firstBlock = stream[0] === 0x1f ? undefined : (stream[2] >> 1) & 3;
    const name = `a zlib or gzip stream from byte ${start}`;
    try {
      const whole = inflate?.(stream, MOST_INFLATED);
      if (whole && "used" in whole && whole.used === stream.length)
        return { name, stream: { start, contents: whole.bytes, isWhole: true } };
      // With no checksum to go by, it takes a gzip header or a block's own Huffman codes, and data that follows them.
      const hasCodes = firstBlock === undefined || firstBlock === OWN_CODES;
      const isPart = hasCodes && stream.length >= STREAM_START && inflateStart()?.length;
      return isPart ? { name: "part of a zlib or gzip stream" } : undefined;
    } catch {
      // It is too large to reach its checksum. Only in a block of fixed codes can a few repeated numbers go on that long.
      if (firstBlock === FIXED_CODES) return undefined;
      return { name, stream: { start, contents: inflateStart(), isWhole: false } };
    }
  };
