export { allocate } from "./backends/wasm/allocate.js";
export { wasmStatus } from "./backends/wasm/instance.js";
export type { Column } from "./columns/column.js";
export { decodeColumn } from "./columns/decode-column.js";
export { decode } from "./decode.js";
export { hostOrder } from "./elements.js";
export { encode, encodeColumn } from "./encode.js";
export { BlobError, type BlobErrorCode } from "./errors.js";
export { toBytes } from "./input/to-bytes.js";
export { swapBytes } from "./swap.js";
export type {
  Backend,
  BlobInput,
  Decoded,
  DecodeOptions,
  EncodeOptions,
  Format,
  NumberArray,
  NumberFormat,
  Values,
} from "./types.js";
