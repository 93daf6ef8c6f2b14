// The loops that a user would write with a DataView. Each is a function of its own, so that it is compiled for its
// one type, as a user's would be.
import type { NumberArray } from "blobcodec";

type Numbers = Exclude<NumberArray, BigInt64Array | BigUint64Array>;
type Loop<Target> = (view: DataView, little: boolean, target: Target, at: number, count: number) => void;

function halfValue(bits: number): number {
  const exponent = (bits >> 10) & 31;
  const fraction = bits & 1023;
  const size =
    exponent === 31
      ? fraction
        ? NaN
        : Infinity
      : (exponent ? 1024 + fraction : 2 * fraction) * (1 << exponent) * 2 ** -25;
  return bits & 0x8000 ? -size : size;
}

const tripleAt = (view: DataView, at: number, little: boolean): number =>
  little ? view.getUint16(at, true) | (view.getUint8(at + 2) << 16) : (view.getUint16(at) << 8) | view.getUint8(at + 2);

const LOOPS: Record<string, Loop<never>> = {
  f64(view, little, target: Numbers, at, count) {
    for (let index = 0; index < count; index++) target[at + index] = view.getFloat64(8 * index, little);
  },
  f32(view, little, target: Numbers, at, count) {
    for (let index = 0; index < count; index++) target[at + index] = view.getFloat32(4 * index, little);
  },
  f16(view, little, target: Numbers, at, count) {
    for (let index = 0; index < count; index++) target[at + index] = halfValue(view.getUint16(2 * index, little));
  },
  i24(view, little, target: Numbers, at, count) {
    for (let index = 0; index < count; index++) target[at + index] = (tripleAt(view, 3 * index, little) << 8) >> 8;
  },
  u24(view, little, target: Numbers, at, count) {
    for (let index = 0; index < count; index++) target[at + index] = tripleAt(view, 3 * index, little);
  },
  // An array of the other sign stores the same bits, so these serve both.
  64(view, little, target: BigInt64Array, at, count) {
    for (let index = 0; index < count; index++) target[at + index] = view.getBigInt64(8 * index, little);
  },
  32(view, little, target: Numbers, at, count) {
    for (let index = 0; index < count; index++) target[at + index] = view.getInt32(4 * index, little);
  },
  16(view, little, target: Numbers, at, count) {
    for (let index = 0; index < count; index++) target[at + index] = view.getInt16(2 * index, little);
  },
  8(view, _, target: Numbers, at, count) {
    for (let index = 0; index < count; index++) target[at + index] = view.getInt8(index);
  },
};

/** A loop that reads cells of bare numbers to `target`, for the formats that a few lines can read. */
export function loopByHand(
  format: string,
  cells: readonly Uint8Array[],
  target: NumberArray,
): (() => void) | undefined {
  const [, kind, bits, order] = /^([fiu])(\d+)(le|be)?$/.exec(format) ?? [];
  const loop = (LOOPS[kind + bits] ?? LOOPS[bits]) as Loop<NumberArray> | undefined;
  if (!loop) return undefined;
  const [size, little] = [Number(bits) / 8, order === "le"];
  return () => {
    let at = 0;
    for (const { buffer, byteOffset, length } of cells) {
      loop(new DataView(buffer, byteOffset, length), little, target, at, length / size);
      at += length / size;
    }
  };
}
