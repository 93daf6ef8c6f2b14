import type { Kernels } from "../kernels.js";

export function hexKernels(buffer: ArrayBuffer): Pick<Kernels, "unhex"> {
  const bytes = new Uint8Array(buffer);
  const nibbles = new Int8Array(256).fill(-1);
  for (const digit of "0123456789abcdefABCDEF") nibbles[digit.charCodeAt(0)] = Number.parseInt(digit, 16);

  return {
    unhex(source, target, count) {
      for (let index = 0, from = source; index < count; index++, from += 2) {
        const byte = (nibbles[bytes[from]] << 4) | nibbles[bytes[from + 1]];
        if (byte < 0) return index;
        bytes[target + index] = byte;
      }
      return count;
    },
  };
}
