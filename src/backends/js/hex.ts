import type { Kernels } from "../kernels.js";

export function hexKernels(buffer: ArrayBuffer): Pick<Kernels, "unhex"> {
  const bytes = new Uint8Array(buffer);
  const pairs = new Uint16Array(buffer);
  let table: Int16Array | undefined;

  return {
    unhex(source, target, count) {
      table ??= pairTable();
      const values = table;
      for (let index = 0, from = source >> 1; index < count; index++) {
        const byte = values[pairs[from + index]] - 1;
        if (byte < 0) return index;
        bytes[target + index] = byte;
      }
      return count;
    },
  };
}

/** One more than the byte that each two characters spell, and 0 where they are not both digits. */
function pairTable(): Int16Array {
  const table = new Int16Array(65536);
  const digits = [..."0123456789abcdefABCDEF"];
  for (const text of digits.flatMap((high) => digits.map((low) => high + low))) {
    const { buffer } = Uint8Array.of(text.charCodeAt(0), text.charCodeAt(1));
    table[new Uint16Array(buffer)[0]] = Number.parseInt(text, 16) + 1;
  }
  return table;
}
