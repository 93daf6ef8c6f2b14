// One column's description, checked once. It is a thin face on a Decoder and an Encoder.

import { encodeCell } from "../calls/cell.js";
import { Decoder } from "../calls/decoder.js";
import { DESCRIPTION, describeCodec } from "../calls/description.js";
import { Encoder } from "../calls/encoder.js";
import type { ColumnOptions } from "../core/all-options.js";
import type { Column, NullRow } from "../core/column-types.js";
import { mistake } from "../core/errors.js";
import type { DecodedRecords, FieldTypes, RecordFormat, RecordOptions, RecordsInput } from "../core/record-types.js";
import type {
  BindableBytes,
  Decoded,
  DecodeOptions,
  EncodeOptions,
  Format,
  Known,
  NumberArray,
  OverAnyBuffer,
  TextEncoding,
  TextFormat,
  Values,
} from "../core/types.js";
import { definitionOf } from "../formats/numbers.js";
import { checkRows } from "../input/rows.js";
import { checkNullRows } from "./builder.js";
import { buildColumn } from "./decode-column.js";
import { encodeCells, rowsToEncode } from "./encode-column.js";

/** The options of both directions, except `into`. */
export interface CodecOptions extends Omit<DecodeOptions, "into">, Omit<EncodeOptions, "into">, ColumnOptions {}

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

/** What `map` and its like pass after a cell. */
type NotOptions = number | string | null | (object & { readonly into?: undefined });

/** A format with its options. Its members are bound and ignore further arguments, so `cells.map(codec.decode)` works. */
export interface Codec<
  A extends object = NumberArray,
  Cell = BindableBytes | string,
  Null extends null = null,
  Input = Values,
> {
  /**
   * Decodes one cell. `null` and `undefined` come back as they are.
   *
   * @throws {BlobError} `BAD_LENGTH` for a truncated cell or a wrong count, `BAD_INPUT` for what is no blob or fails
   * the guard, and `BAD_HEADER`, `BAD_TEXT`, `NULL_ELEMENT`, `OUT_OF_RANGE` or `TOO_LARGE` for other bad data.
   * @example
   * codec("u16be").decode(Uint8Array.of(0, 1, 1, 0)); // → Uint16Array [1, 256]
   */
  readonly decode: <Given>(cell: Given) => A | Absent<Given>;
  /**
   * Encodes the cell to store: a Buffer with its own, exact `buffer`, or a string for `numberList` or an
   * `encoding`. `null` and `undefined` come back as they are.
   *
   * @throws {BlobError} `OUT_OF_RANGE` for a value that the format cannot hold, `BAD_INPUT` for what is no number,
   * `BAD_LENGTH` for a wrong count, `BAD_TEXT` for a record's text that cannot be stored, or `TOO_LARGE`.
   * @throws {TypeError | RangeError} If the codec has `offset`, `stride`, a wrong `shape` or a format that cannot be
   * encoded, or a record lacks a field.
   * @example
   * codec("u16be").encode([1, 256]); // → <Buffer 00 01 01 00>
   */
  readonly encode: <Given extends Input | null | undefined>(values: Given) => Cell | Absent<Given>;
  /**
   * Decodes one cell to an array of yours, and gives the written part. `null` and
   * `undefined` come back as they are.
   *
   * @throws {BlobError} `BAD_LENGTH` for a truncated cell or a wrong count, `BAD_INPUT` for what is no blob or fails
   * the guard, and `BAD_HEADER`, `BAD_TEXT`, `NULL_ELEMENT`, `OUT_OF_RANGE` or `TOO_LARGE` for other bad data.
   * @throws {TypeError} If `into` is of a type that the codec cannot give, or the codec is of records.
   * @throws {RangeError} If `into` is too short.
   * @example
   * codec("u8").decodeInto(Uint8Array.of(1, 2), new Float32Array(8)); // → Float32Array [1, 2]
   */
  readonly decodeInto: <Given, Into extends NumberArray>(cell: Given, into: Into) => Into | Absent<Given>;
  // Inference from a codec's type goes by the last signature.
  readonly decodeColumn: {
    /**
     * Decodes many cells to one `Column`, whose values are written to `into`. `null` and `undefined` are NULL rows.
     *
     * @throws {BlobError} With the `row`: `BAD_LENGTH` for a truncated cell or a wrong count, `BAD_INPUT` for what is
     * no blob or fails the guard, and `BAD_HEADER`, `BAD_TEXT`, `NULL_ELEMENT`, `OUT_OF_RANGE` or `TOO_LARGE` for other
     * bad data.
     * @throws {TypeError} If `cells` is not an iterable of cells, or `into` is of a type that the codec cannot give.
     * @throws {RangeError} If `into` is too short.
     * @example
     * const into = new Uint8Array(new SharedArrayBuffer(8));
     * codec("u8").decodeColumn([Uint8Array.of(1, 2)], { into }).values; // → Uint8Array [1, 2]
     */
    <Into extends OverAnyBuffer<A> & NumberArray>(
      cells: Iterable<unknown>,
      options: { readonly into: Into },
    ): Column<Into, Null>;
    /**
     * Decodes many cells to one `Column`. `null` and `undefined` are NULL rows. Of a second argument only `into` is read.
     *
     * @throws {BlobError} With the `row`: `BAD_LENGTH` for a truncated cell or a wrong count, `BAD_INPUT` for what is
     * no blob or fails the guard, and `BAD_HEADER`, `BAD_TEXT`, `NULL_ELEMENT`, `OUT_OF_RANGE` or `TOO_LARGE` for other
     * bad data.
     * @throws {TypeError} If `cells` is not an iterable of cells.
     * @example
     * const column = codec("u8").decodeColumn([Uint8Array.of(1, 2), null, Uint8Array.of(3)]);
     * column.values; // → Uint8Array [1, 2, 3]
     */
    (
      cells: Iterable<unknown>,
      options?: { readonly into?: OverAnyBuffer<A> | undefined } | NotOptions,
    ): Column<A, Null>;
  };
  /**
   * Encodes one cell for each row, and `null` for each NULL. With `length`, one typed array stands for rows of that
   * length. Each Buffer has its own, exact `buffer`.
   *
   * @throws {BlobError} With the `row`: `OUT_OF_RANGE` for a value that the format cannot hold, `BAD_INPUT` for what is
   * no number, `BAD_LENGTH` for a wrong count, `BAD_TEXT` for a record's text that cannot be stored, or `TOO_LARGE`.
   * @throws {TypeError | RangeError} If `rows` is not an iterable of rows, or where the codec's `encode` throws one.
   * @example
   * codec("u8").encodeColumn([[1, 2], null]); // → [<Buffer 01 02>, null]
   */
  readonly encodeColumn: (
    rows: Iterable<Input | null | undefined> | Extract<Input, ArrayBufferView>,
  ) => (Cell | null)[];
  /** What decodes the values here. `"built-in"` is the runtime's own code, such as `TypedArray.set` for a copy. */
  readonly runsOn?: "wasm" | "js" | "built-in";
}

/**
 * Describes one column for both directions, and is the call to start with. With a format of records, it decodes a cell
 * to one array for each field, and encodes those as a Buffer. Its guard refuses a cell that
 * plainly holds something else.
 *
 * @throws {TypeError | RangeError} For a wrong option, or a record whose size varies.
 * @example
 * const points = codec(record({ x: "u8", y: "u8" }, { layout: "packed" }));
 * const cell = points.encode({ x: [1, 3], y: [2, 4] }); // → <Buffer 01 02 03 04>
 * points.decode(cell).y; // → Uint8Array [2, 4]
 */
export function codec<Fields extends FieldTypes, const O extends RecordOptions | undefined = undefined>(
  format: RecordFormat<Fields>,
  options?: Known<O, RecordOptions>,
): Codec<DecodedRecords<Fields>, Stored<O>, NullRow<O>, RecordsInput<Fields>>;
/**
 * Describes one column of numbers as text, for both directions. It decodes a string, its bytes or a parsed array to a
 * typed array, and encodes values as a JSON string.
 *
 * @throws {TypeError | RangeError} For a wrong format or option.
 * @example
 * const embedding = codec(numberList("f32"), { length: 2 });
 * const cell = embedding.encode([0.5, -2]); // → "[0.5,-2]"
 * embedding.decode(cell); // → Float32Array [0.5, -2]
 */
export function codec<F extends TextFormat, const O extends CodecOptions | undefined = undefined>(
  format: F,
  options?: Known<O, CodecOptions>,
): Codec<Decoded<F, O>, string, NullRow<O>>;
/**
 * Describes one column for both directions, and is the call to start with. It decodes cells to typed arrays, and
 * encodes values as Buffers, which every driver binds. Its guard refuses a cell that is plainly
 * not numbers.
 *
 * @throws {TypeError} For a wrong format.
 * @example
 * const samples = codec("i16be");
 * const cell = samples.encode([1, -2]); // → <Buffer 00 01 ff fe>
 * samples.decode(cell); // → Int16Array [1, -2]
 */
export function codec<F extends Format>(format: F): Codec<Decoded<F>, BindableBytes>;
/**
 * Describes one column for both directions, with options that are checked once. It decodes cells to typed arrays, and
 * encodes values as Buffers, or as strings if it has an `encoding`. Its guard refuses a cell that
 * is plainly not numbers.
 *
 * @throws {TypeError | RangeError} For a wrong format or option.
 * @example
 * const volts = codec("i16be", { scale: 0.5, length: 2 });
 * const cell = volts.encode([0.5, -1]); // → <Buffer 00 01 ff fe>
 * volts.decode(cell); // → Float64Array [0.5, -1]
 */
export function codec<F extends Format, const O extends CodecOptions | undefined>(
  format: F,
  options: Known<O, CodecOptions>,
): Codec<Decoded<F, O>, Stored<O>, NullRow<O>>;
export function codec(format: unknown, options?: CodecOptions): unknown {
  const description = describeCodec(definitionOf(format), options);
  const { definition, settings } = description;
  const decoder = new Decoder(definition, settings);
  checkNullRows(decoder);
  const encoder = new Encoder(definition, settings);
  let intoType: unknown;
  let intoDecoder = decoder;

  function decoderInto(into: NumberArray): Decoder {
    if (intoType === undefined || into.constructor !== intoType) {
      intoDecoder = new Decoder(definition, settings, into);
      intoType = into.constructor;
    }
    return intoDecoder;
  }

  const members = {
    decode: (cell: unknown) => (cell === null || cell === undefined ? cell : decoder.decode(cell, undefined)),
    encode: (values: unknown) => encodeCell(values, encoder),

    decodeInto(cell: unknown, into: NumberArray) {
      if (into === null || into === undefined) throw mistake("into", "a typed array", into);
      const suited = decoderInto(into);
      return cell === null || cell === undefined ? cell : suited.decode(cell, into);
    },

    decodeColumn(cells: Iterable<unknown>, options?: { into?: NumberArray }) {
      checkRows(cells, Symbol.iterator);
      const into = options?.into ?? undefined;
      return buildColumn(cells, into === undefined ? decoder : decoderInto(into), into);
    },

    encodeColumn: (rows: unknown) => encodeCells(rowsToEncode(rows, encoder), encoder),
  };
  return { ...members, runsOn: decoder.runsOn, [DESCRIPTION]: description };
}
