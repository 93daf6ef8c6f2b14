// The twin of assembly/decimal.ts. With no 64-bit integers, a number's digits are `head` × `scale` + `tail`.
import { hostOrder } from "../../core/elements.js";
import type { Kernels } from "../kernels.js";

const MINUS = 0x2d;
const PLUS = 0x2b;
const POINT = 0x2e;
const SPACE = 0x20;
const ZERO = 0x30;
/** Below this, one more digit leaves `head` exact. */
const ROOM_FOR_ONE = 9e14;

export function decimalKernels(buffer: ArrayBuffer): Pick<Kernels, "readDecimals"> {
  const bytes = new Uint8Array(buffer);
  const view = new DataView(buffer);
  const little = hostOrder === "le";
  const powers = Float64Array.from({ length: 23 }, (_, tens) => Number(`1e${tens}`));
  const endsNumber = Uint8Array.from({ length: 256 }, (_, code) => +" \t\n\r,;)]}".includes(String.fromCharCode(code)));

  function storeInteger(target: number, value: number, size: number): void {
    if (size === 1) bytes[target] = value;
    else if (size === 2) view.setInt16(target, value, little);
    else if (size === 4) view.setInt32(target, value, little);
    else view.setBigInt64(target, BigInt(value), little);
  }

  return {
    readDecimals(source, target, count, separator, size, float, lowest, end) {
      let at = source;
      let used = 0;
      let index = 0;
      while (index < count) {
        const negative = +(bytes[at] === MINUS);
        at += negative;
        const first = at;
        let head = 0;
        let tail = 0;
        let scale = 1;
        let fraction = 0;
        for (; ; at++) {
          const digit = bytes[at] - ZERO;
          if (digit < 0 || digit > 9) {
            if (fraction !== 0 || digit !== POINT - ZERO) break;
            fraction = at + 1;
          } else if (head < ROOM_FOR_ONE) head = 10 * head + digit;
          else {
            tail = 10 * tail + digit;
            scale *= 10;
          }
        }
        if (at - first === (fraction === 0 ? 0 : 1) || scale > 1e4) break;
        let tens = fraction === 0 ? 0 : fraction - at;

        if ((bytes[at] | 0x20) === 0x65) {
          const sign = bytes[++at];
          if (sign === MINUS || sign === PLUS) at++;
          const start = at;
          let exponent = 0;
          for (; bytes[at] >= ZERO && bytes[at] <= ZERO + 9; at++) exponent = 10 * exponent + bytes[at] - ZERO;
          if (at === start) break;
          tens += sign === MINUS ? -exponent : exponent;
        }
        const next = bytes[at];
        if (!endsNumber[next] || tens < -22 || tens > 22) break;

        const sign = 1 - 2 * negative;
        const power = powers[Math.abs(tens)];
        const place = target + index * size;
        if (!float) {
          if (tens !== 0 || scale > 1 || sign * head < lowest || sign * head >= end) break;
          storeInteger(place, sign * head, size);
        } else if (size === 4) {
          const digits = head * scale + tail;
          const value = tens < 0 ? digits / power : digits * power;
          // The error of three roundings is far inside these bounds.
          const single = Math.fround(value * (1 + 1e-14));
          if (single !== Math.fround(value * (1 - 1e-14)) || single === Infinity) break;
          view.setFloat32(place, sign * single, little);
        } else if (scale === 1) {
          view.setFloat64(place, sign * (tens < 0 ? head / power : head * power), little);
        } else {
          const value = tens > 0 ? NaN : quotient(head * scale, productError(head, scale) + tail, power);
          if (Number.isNaN(value)) break;
          view.setFloat64(place, sign * value, little);
        }
        index++;
        used = at - source;
        if (next !== separator) break;
        do at++;
        while (bytes[at] === SPACE);
      }
      return (index << 16) | used;
    },
  };
}

/** (rounded + lost) / power, where `lost` is small. It is NaN near a tie. */
function quotient(rounded: number, lost: number, power: number): number {
  const value = rounded / power;
  const mend = (rounded - value * power - productError(value, power) + lost) / power;
  const result = value + mend * (1 + 1e-9);
  return result === value + mend * (1 - 1e-9) ? result : NaN;
}

/** What rounding takes from a × b, exactly (Dekker): halves of 26 bits multiply without error. */
function productError(a: number, b: number): number {
  const highA = highHalf(a);
  const highB = highHalf(b);
  return highA * highB - a * b + highA * (b - highB) + (a - highA) * highB + (a - highA) * (b - highB);
}

function highHalf(value: number): number {
  const spread = value * 134217729;
  return spread - (spread - value);
}
