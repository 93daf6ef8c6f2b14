// What the loops by hand need beside a DataView.
const single = new Float32Array(1);
const singleBits = new Int32Array(single.buffer);

export function bf16Value(bits: number): number {
  singleBits[0] = bits << 16;
  return single[0];
}

export function f16Value(bits: number): number {
  const exponent = bits & 0x7c00;
  if (exponent === 0) return (bits & 0x3ff) * (bits & 0x8000 ? -(2 ** -24) : 2 ** -24);
  const fields = ((bits & 0x8000) << 16) | ((bits & 0x7fff) << 13);
  singleBits[0] = exponent === 0x7c00 ? fields | 0x7f800000 : fields + ((127 - 15) << 23);
  return single[0];
}

const ALL_WHOLE = 1.5 * 2 ** 52;

/** Ties go to even, as in the library. It is also faster than `Math.round`. */
export const nearest = (value: number): number => value + ALL_WHOLE - ALL_WHOLE;
