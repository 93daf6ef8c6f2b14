export { wasmStatus } from "./backends/reading.js";
export { allocate } from "./backends/wasm/allocate.js";
export type { Column } from "./columns/column.js";
export { decodeColumn, decodeColumnAsync } from "./columns/decode-column.js";
export { decode } from "./decode.js";
export { hostOrder } from "./elements.js";
export { encode, encodeColumn } from "./encode.js";
export { BlobError, type BlobErrorCode } from "./errors.js";
export { toBytes } from "./input/to-bytes.js";
export { shapeOf } from "./shape.js";
export { createDecodeStream } from "./stream.js";
export { swapBytes } from "./swap.js";
export { toText } from "./to-text.js";
export type {
  Backend,
  BlobInput,
  Decoded,
  DecodeOptions,
  EncodeOptions,
  Format,
  NumberArray,
  NumberFormat,
  TextEncoding,
  Values,
} from "./types.js";
