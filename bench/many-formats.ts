import { decode, decodeColumn, encode, type NumberFormat, swapBytes } from "blobcodec";
import { npy, postgresArray } from "blobcodec/formats";
import { BACKENDS } from "./job.js";

const TYPES = ["u16", "i16", "u24", "i24", "u32", "i32", "u64", "i64", "f16", "bf16", "f32", "f64"];
const FORMATS = ["u8", "i8", ...TYPES.flatMap((type) => [`${type}le`, `${type}be`])] as NumberFormat[];

/** Does what a large application does, which leaves the library's call sites with many shapes to handle. */
export function useManyFormats(): void {
  for (let round = 0; round < 30; round++) {
    const values = new Float64Array(round % 10 === 0 ? 20_000 : 24).fill(3);
    for (const backend of BACKENDS) {
      for (const format of [...FORMATS, npy("f32"), postgresArray("f64")]) {
        const blob = encode(values, format, { backend });
        const into = decode(blob, format, { backend });
        encode(decode(blob, format, { into, backend }), format, { backend, into: blob });
        decode(blob, format, { as: "f32", scale: 2, backend });
        decodeColumn([blob, null], format, { length: values.length, nullRows: "keep", backend });
        swapBytes(into, 4, { backend });
      }
    }
  }
}
