export { allocate } from "./backends/allocate.js";
export { wasmStatus } from "./backends/wasm/instance.js";
export { decode } from "./calls/decode.js";
export { encode } from "./calls/encode.js";
export { shapeOf } from "./calls/shape.js";
export { createDecodeStream } from "./calls/stream.js";
export { swapBytes } from "./calls/swap.js";
export type { Column } from "./columns/column.js";
export { decodeColumn, decodeColumnAsync } from "./columns/decode-column.js";
export { encodeColumn } from "./columns/encode-column.js";
export { hostOrder } from "./core/elements.js";
export { BlobError, type BlobErrorCode } from "./core/errors.js";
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
} from "./core/types.js";
export { toBytes } from "./input/to-bytes.js";
export { toText } from "./input/to-text.js";
