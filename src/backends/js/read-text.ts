import { BASE64_DIGITS, digitTable, HEX_DIGITS } from "../../core/digits.js";
import type { Kernels } from "../kernels.js";

// A character that is no digit has the value -1, which makes whatever it is joined into negative.
export function textReadingKernels(buffer: ArrayBuffer): Pick<Kernels, "readHex" | "readBase64"> {
  const bytes = new Uint8Array(buffer);
  const hex = digitTable(HEX_DIGITS, HEX_DIGITS.toUpperCase());
  const base64 = digitTable(BASE64_DIGITS);

  return {
    readHex(source, target, count) {
      for (let index = 0, from = source; index < count; index++, from += 2) {
        const byte = (hex[bytes[from]] << 4) | hex[bytes[from + 1]];
        if (byte < 0) return index;
        bytes[target + index] = byte;
      }
      return count;
    },

    readBase64(source, target, count) {
      for (let index = 0, from = source; index < count; index += 3, from += 4) {
        const first = (base64[bytes[from]] << 6) | base64[bytes[from + 1]];
        const group = (first << 12) | (base64[bytes[from + 2]] << 6) | base64[bytes[from + 3]];
        if (group < 0) return index;
        bytes[target + index] = group >> 16;
        bytes[target + index + 1] = group >> 8;
        bytes[target + index + 2] = group;
      }
      return count;
    },
  };
}
