import { BASE64_DIGITS, HEX_DIGITS } from "../../core/digits.js";
import type { Kernels } from "../kernels.js";

const codesOf = (digits: string): Uint8Array => Uint8Array.from(digits, (digit) => digit.charCodeAt(0));

export function textWritingKernels(buffer: ArrayBuffer): Pick<Kernels, "writeHex" | "writeBase64"> {
  const bytes = new Uint8Array(buffer);
  const hex = codesOf(HEX_DIGITS);
  const base64 = codesOf(BASE64_DIGITS);

  return {
    writeHex(source, target, count) {
      for (let from = source, to = target; from < source + count; from++, to += 2) {
        bytes[to] = hex[bytes[from] >> 4];
        bytes[to + 1] = hex[bytes[from] & 15];
      }
      return count;
    },

    writeBase64(source, target, count) {
      for (let from = source, to = target; from < source + count; from += 3, to += 4) {
        const group = (bytes[from] << 16) | (bytes[from + 1] << 8) | bytes[from + 2];
        bytes[to] = base64[group >> 18];
        bytes[to + 1] = base64[(group >> 12) & 63];
        bytes[to + 2] = base64[(group >> 6) & 63];
        bytes[to + 3] = base64[group & 63];
      }
      return count;
    },
  };
}
