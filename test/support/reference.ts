// A slow, plain codec that shares nothing with the library: Buffer's methods, BigInt, and a search among halves.
import { bufferOf } from "./bytes.js";

const ARRAYS = {
  u8: Uint8Array,
  i8: Int8Array,
  u16: Uint16Array,
  i16: Int16Array,
  u24: Uint32Array,
  i24: Int32Array,
  u32: Uint32Array,
  i32: Int32Array,
  u64: BigUint64Array,
  i64: BigInt64Array,
  f16: Float32Array,
  bf16: Float32Array,
  f32: Float32Array,
  f64: Float64Array,
};

export const TYPED_ARRAYS = [...new Set(Object.values(ARRAYS))];
export const FORMATS = Object.keys(ARRAYS).flatMap((type) => (type.endsWith("8") ? type : [`${type}le`, `${type}be`]));

export function traits(format) {
  const [, kind, bits, order = "le"] = /^(u|i|b?f)(\d+)(le|be)?$/.exec(format);
  const type = kind + bits;
  return { type, kind, size: bits / 8, order: order.toUpperCase(), Natural: ARRAYS[type], float: kind.endsWith("f") };
}

/** The magnitude of each code of a half, taking the exponent of infinity as one more ordinary exponent. */
const magnitudes = (mantissa, bias) =>
  Float64Array.from({ length: 0x8000 }, (_, code) => {
    const [exponent, fraction] = [code >> mantissa, (code % 2 ** mantissa) / 2 ** mantissa];
    return exponent === 0 ? fraction * 2 ** (1 - bias) : (1 + fraction) * 2 ** (exponent - bias);
  });
const [F16, BF16] = [magnitudes(10, 15), magnitudes(7, 127)];
const halfMagnitude = (code, type) => (type === "f16" ? F16 : BF16)[code];

const halfInfinity = (type) => (type === "f16" ? 0x7c00 : 0x7f80);

export function halfValue(code, type) {
  const rest = code & 0x7fff;
  const size = rest < halfInfinity(type) ? halfMagnitude(rest, type) : rest === halfInfinity(type) ? Infinity : NaN;
  return code & 0x8000 ? -size : size;
}

export function nearestHalf(value, type) {
  if (Number.isNaN(value)) return 0x7fff;
  const size = Math.abs(value);
  let [below, above] = [0, halfInfinity(type)];
  while (above - below > 1) {
    const middle = (below + above) >> 1;
    if (halfMagnitude(middle, type) <= size) below = middle;
    else above = middle;
  }
  const tie = (halfMagnitude(below, type) + halfMagnitude(above, type)) / 2;
  const code = size < tie || (size === tie && below % 2 === 0) ? below : above;
  return value < 0 || Object.is(value, -0) ? code | 0x8000 : code;
}

export function referenceDecode(bytes, format, stride = traits(format).size) {
  const { type, kind, size, order, Natural, float } = traits(format);
  const buffer = bufferOf(bytes);
  const sign = kind === "i" ? "Int" : "UInt";
  const floatName = size === 2 ? "UInt16" : size === 4 ? "Float" : "Double";
  const read = buffer[`read${float ? floatName : size === 8 ? `Big${sign}64` : sign}${order}`];
  const values = new Natural(Math.ceil(bytes.length / stride));
  for (let index = 0; index < values.length; index++) {
    const value = read.call(buffer, index * stride, size);
    values[index] = float && size === 2 ? halfValue(value, type) : value;
  }
  return values;
}

function roundToEven(value) {
  const floor = Math.floor(value);
  if (value === floor) return value;
  return value > floor + 0.5 || (value === floor + 0.5 && floor % 2 !== 0) ? floor + 1 : floor;
}

export const isExact = (value) => typeof value === "number" || BigInt(Number(value)) === value;

/** Gives `{ bytes }`, or `{ index }` of the first value that the format cannot hold. */
export function referenceEncode(values, format, { scale, bias, overflow } = {}) {
  const { type, kind, size, order, float } = traits(format);
  const scaled = scale !== undefined || bias !== undefined;
  const clamp = overflow === "clamp";
  const bytes = Buffer.alloc(values.length * size);
  const lowest = kind === "i" ? -(2n ** BigInt(8 * size - 1)) : 0n;
  const highest = lowest + 2n ** BigInt(8 * size) - 1n;
  const largest = { f16: 65504, bf16: 2 ** 128 - 2 ** 120, f32: 3.4028234663852886e38, f64: Number.MAX_VALUE }[type];
  const round = (x) => (size === 8 ? x : size === 4 ? Math.fround(x) : halfValue(nearestHalf(x, type), type));

  for (let index = 0; index < values.length; index++) {
    const given = values[index];
    if ((scaled || float) && !isExact(given)) return { index };
    let value = scaled ? (Number(given) - (bias ?? 0)) / (scale ?? 1) : given;
    if (float) {
      value = round(Number(value));
      if (Number.isFinite(Number(given)) && !Number.isFinite(value)) {
        if (!clamp) return { index };
        value = Math.sign(value) * largest;
      }
      if (size === 2) bytes[`writeUInt16${order}`](nearestHalf(value, type), index * size);
      else bytes[`write${size === 4 ? "Float" : "Double"}${order}`](value, index * size);
      continue;
    }
    if (scaled) value = roundToEven(value);
    if (typeof value === "number" && Math.floor(value) !== value) return { index };
    if (value < lowest || value > highest) {
      if (!clamp) return { index };
      value = value < 0 ? lowest : highest;
    }
    const digits = BigInt.asUintN(8 * size, BigInt(value)).toString(16);
    const stored = Buffer.from(digits.padStart(2 * size, "0"), "hex");
    bytes.set(order === "LE" ? stored.reverse() : stored, index * size);
  }
  return { bytes };
}

export function referenceSwap(bytes, width) {
  const swapped = Uint8Array.from(bytes);
  for (let at = 0; at < swapped.length; at += width) swapped.subarray(at, at + width).reverse();
  return swapped;
}

/** Counts that put the end of the input on each side of a window's end, for any size of value. */
export const WINDOW_COUNTS = [1024, 2048, 4096, 5440, 8192, 16384, 32768].flatMap((n) => [n - 1, n, n + 1]);
