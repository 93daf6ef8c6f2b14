export { allocate } from "./backends/allocate.js";
export { wasmStatus } from "./backends/wasm/instance.js";
export { decode } from "./calls/decode.js";
export { encode } from "./calls/encode.js";
export type { ListStream } from "./calls/list-stream.js";
export { shapeOf } from "./calls/shape.js";
export { type BareFormat, createDecodeStream, type StreamOptions } from "./calls/stream.js";
export { createSwapStream, type SwapWidth, swapBytes } from "./calls/swap.js";
export { toBytes } from "./calls/to-bytes.js";
export { toText } from "./calls/to-text.js";
export { type Absent, type Codec, type CodecOptions, codec, type Stored } from "./columns/codec.js";
export { decodeColumn } from "./columns/decode-column.js";
export { decodeColumnAsync } from "./columns/decode-column-async.js";
export { decodeRows, decodeRowsAsync } from "./columns/decode-rows.js";
export { encodeColumn } from "./columns/encode-column.js";
export type { ColumnOf, Fields, Table } from "./columns/table.js";
export { toColumn } from "./columns/to-column.js";
export type { AnyEncodeOptions, AnyOptions, ColumnOptions } from "./core/all-options.js";
export type { AddedOptions, Column, ColumnCodec, ColumnParts, DecodedColumn, NullRow } from "./core/column-types.js";
export { hostOrder } from "./core/elements.js";
export { BlobError, type BlobErrorCode, type Suggestion } from "./core/errors.js";
export type { RecordFormat, RecordOptions, RecordsColumn } from "./core/record-types.js";
export type {
  AbortOptions,
  Backend,
  BackendOptions,
  Binary,
  BindableBytes,
  BlobInput,
  ByteOrder,
  Bytes,
  Cell,
  Decoded,
  DecodeOptions,
  DecodeOptionsFor,
  Encoded,
  EncodeOptions,
  Format,
  FormatObject,
  IntegerFormat,
  Known,
  Natural,
  NaturalArrays,
  NumberArray,
  NumberFormat,
  NumberType,
  OwnLayout,
  ParsedList,
  PipelineStream,
  ProgressOptions,
  TextEncoding,
  TextFormat,
  TypeOf,
  Unwritable,
  Values,
} from "./core/types.js";
