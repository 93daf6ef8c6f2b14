// One column's description, checked once. It is a thin face on a Decoder and an Encoder.

import { Decoder } from "../calls/decoder.js";
import { DESCRIPTION, describeCodec } from "../calls/description.js";
import { Encoder } from "../calls/encoder.js";
import { newBuffer } from "../core/arrays.js";
import type { Column, NullRow } from "../core/column-types.js";
import { mistake } from "../core/errors.js";
import type { DecodedRecords, FieldTypes, RecordFormat, RecordOptions, RecordsInput } from "../core/record-types.js";
import type {
  Bytes,
  ColumnOptions,
  Decoded,
  DecodeOptions,
  EncodeOptions,
  Format,
  Known,
  NumberArray,
  TextEncoding,
  TextFormat,
  Values,
} from "../core/types.js";
import { definitionOf } from "../formats/numbers.js";
import { checkRows } from "../input/rows.js";
import { borrowBytes } from "../input/to-bytes.js";
import { checkNullRows } from "./builder.js";
import { buildColumn } from "./decode-column.js";
import { cellOf, encodeCells } from "./encode-column.js";

/** The options of both directions, except `into`. `guard` is on unless it is `false`. */
export interface CodecOptions extends Omit<DecodeOptions, "into">, Omit<EncodeOptions, "into">, ColumnOptions {}

/** A `Buffer` where the types of Node are loaded, and else a `Uint8Array`. */
export type BindableBytes = typeof globalThis extends { Buffer: { alloc(size: number): infer B } } ? B : Bytes;

/** What a codec with these options stores: bytes, or text if it has an `encoding`. */
export type Stored<O> = O extends { readonly encoding: TextEncoding }
  ? string
  : "encoding" extends keyof O
    ? O["encoding"] extends undefined
      ? BindableBytes
      : string | BindableBytes
    : BindableBytes;

/** The `null` and `undefined` that a type allows. `unknown` and `any` allow both. */
export type Absent<T> = unknown extends T ? null | undefined : Extract<T, null | undefined>;

/** A format with its options. Its members are bound and ignore further arguments, so `cells.map(codec.decode)` works. */
export interface Codec<
  A extends object = NumberArray,
  Cell = BindableBytes | string,
  Null extends null = null,
  Input = Values,
> {
  /** The values in a cell. `null` and `undefined` come back as they are. */
  readonly decode: <Given>(cell: Given) => A | Absent<Given>;
  /** The cell to store. A Buffer is never part of a shared pool. `null` and `undefined` come back as they are. */
  readonly encode: <Given extends Input | null | undefined>(values: Given) => Cell | Absent<Given>;
  /** Decodes to an array of yours, and gives the part that it wrote. */
  readonly decodeInto: <Given, Into extends NumberArray>(cell: Given, into: Into) => Into | Absent<Given>;
  readonly decodeColumn: (cells: Iterable<unknown>) => Column<A, Null>;
  /** One cell or `null` a row. The Buffers may be views of one allocation. */
  readonly encodeColumn: (rows: Iterable<Input | null | undefined>) => (Cell | null)[];
  /** What decodes the values here. `"built-in"` is the runtime's own code, such as `TypedArray.set` for a copy. */
  readonly runsOn?: "wasm" | "js" | "built-in";
}

/** Describes one column of records, for both directions. */
export function codec<Fields extends FieldTypes, const O extends RecordOptions | undefined = undefined>(
  format: RecordFormat<Fields>,
  options?: Known<O, RecordOptions>,
): Codec<DecodedRecords<Fields>, Stored<O>, NullRow<O>, RecordsInput<Fields>>;
/** Describes one column of numbers as text. It stores strings. */
export function codec<F extends TextFormat, const O extends CodecOptions | undefined = undefined>(
  format: F,
  options?: Known<O, CodecOptions>,
): Codec<Decoded<F, O>, string, NullRow<O>>;
/**
 * Describes one column, for both directions.
 *
 * @example const embedding = codec("f32le", { length: 384 });
 */
export function codec<F extends Format>(format: F): Codec<Decoded<F>, BindableBytes>;
/** Describes one column, for both directions, with options. */
export function codec<F extends Format, const O extends CodecOptions | undefined>(
  format: F,
  options: Known<O, CodecOptions>,
): Codec<Decoded<F, O>, Stored<O>, NullRow<O>>;
export function codec(format: unknown, options?: CodecOptions): unknown {
  const description = describeCodec(definitionOf(format), options);
  const { definition, settings } = description;
  const storesText = settings.encoding !== undefined || definition.kind === "list";
  const decoder = new Decoder(definition, settings);
  checkNullRows(decoder);
  const encoder = new Encoder(definition, settings);
  // A plain array may have getters, and those could use the borrowed bytes too.
  const passingBytes = (values: unknown) =>
    encoder.ownBytes(values) ?? encoder.encode(values, Array.isArray(values) ? newBuffer : borrowBytes);
  const encodeOne = (values: unknown) =>
    storesText ? cellOf(passingBytes(values), encoder) : encoder.encode(values, newBuffer);
  let intoType: unknown;
  let intoDecoder = decoder;

  const members = {
    decode: (cell: unknown) => (cell === null || cell === undefined ? cell : decoder.decode(cell, undefined)),
    encode: (values: unknown) => (values === null || values === undefined ? values : encodeOne(values)),

    decodeInto(cell: unknown, into: NumberArray) {
      if (into === null || into === undefined) throw mistake("into", "a typed array", into);
      if (intoType === undefined || into.constructor !== intoType) {
        intoDecoder = new Decoder(definition, settings, into);
        intoType = into.constructor;
      }
      return cell === null || cell === undefined ? cell : intoDecoder.decode(cell, into);
    },

    decodeColumn(cells: Iterable<unknown>) {
      checkRows(cells, Symbol.iterator);
      return buildColumn(cells, decoder, {});
    },

    encodeColumn(rows: Iterable<unknown>) {
      checkRows(rows, Symbol.iterator);
      return encodeCells(rows, encoder);
    },
  };
  return { ...members, runsOn: decoder.runsOn, [DESCRIPTION]: description };
}
