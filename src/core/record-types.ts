// The public types of records.
import type { ColumnOptions } from "./all-options.js";
import type { Column, ColumnCodec, NullRow } from "./column-types.js";
import type { ByteOrder, DecodeOptions, EncodeOptions, Natural, NumberArray, NumberFormat, Values } from "./types.js";

/** Integers too wide for any typed array. */
type WideFormat = `${"u" | "i"}${128 | 256}${ByteOrder}`;

/** A field made by `text`, `cstring` or `prefixedText`. */
export interface TextField {
  readonly kind: "text";
}

/** A field made by `text`, whose size does not vary. */
export interface FixedTextField extends TextField {
  readonly size: number;
}

/** A codec of a number format. As a field, it brings its `as`, `scale`, `bias` and `overflow`. */
export type NumberCodec = ColumnCodec<Column<NumberArray>>;

/** The array that a number format or a codec of one gives. */
type NumbersOf<F> = F extends ColumnCodec<{ readonly values: infer A extends NumberArray }> ? A : Natural<F>;

/** A field made by `array`. */
export interface ArrayField<F extends NumberFormat | NumberCodec = NumberFormat | NumberCodec> {
  readonly kind: "array";
  readonly format: F;
}

/** A field made by `padding`. */
export interface PaddingField {
  readonly kind: "padding";
}

type FieldType = NumberFormat | NumberCodec | WideFormat | "bool" | TextField | ArrayField | PaddingField;
/** The fields of a record, in their order. */
export type FieldTypes = Readonly<Record<string, FieldType>>;

/** A format whose values are records: one from `record`, or a format around one. */
export interface RecordFormat<Fields extends FieldTypes = FieldTypes> {
  /** The source text that makes this format. */
  readonly name: string;
  readonly type: "record";
  /** It gives the result its type. Only `record` itself has it at run time. */
  readonly fields?: Fields;
  /** In a format around a record, that record. */
  readonly record?: RecordLayout | undefined;
}

/** The options that apply to records. `length` is a number of records. */
export interface RecordOptions
  extends Pick<DecodeOptions, "backend" | "length" | "offset" | "shape" | "guard" | "encoding">,
    Pick<ColumnOptions, "onBadRow">,
    Pick<EncodeOptions, "overflow"> {
  /** What a NULL row becomes. `"keep"`, the default, gives it no records. `"throw"` makes it `NULL_ELEMENT`. */
  nullRows?: "keep" | "throw" | undefined;
}

/** The column that decoding records with these options gives. */
export type RecordsColumn<Fields, O = undefined> = Column<DecodedRecords<Fields>, NullRow<O>>;

/** The layout of a record, from `record`. It is a format too, unless its size varies. */
export interface RecordLayout<Fields extends FieldTypes = FieldTypes> extends RecordFormat<Fields> {
  readonly fields: Fields;
  /** Bytes a record, padding included; `undefined` when a field varies in length. */
  readonly size: number | undefined;
}

/** `{ size: number }` where it is sure that no field varies in length. */
export type FixedSize<Fields> = [Extract<Exclude<Fields[keyof Fields], FixedTextField>, TextField>] extends [never]
  ? { readonly size: number }
  : unknown;

type Listed<F> = F extends TextField ? string : F extends "bool" ? boolean : bigint;
type Stored<Fields, Name extends keyof Fields> = Fields[Name] extends PaddingField ? never : Name;

/** What `decodeRecords` gives: for each field, its values in all the records. */
export type DecodedRecords<Fields> = {
  -readonly [Name in keyof Fields as Stored<Fields, Name>]: Fields[Name] extends NumberFormat | NumberCodec
    ? NumbersOf<Fields[Name]>
    : Fields[Name] extends ArrayField<infer F>
      ? Column<NumbersOf<F>>
      : Listed<Fields[Name]>[];
};

/** What `encodeRecords` takes: for each field, its values in all the records. */
export type RecordsInput<Fields> = {
  readonly [Name in keyof Fields as Stored<Fields, Name>]: Fields[Name] extends NumberFormat | NumberCodec
    ? Values
    : Fields[Name] extends ArrayField
      ? Column | readonly Values[]
      : readonly Listed<Fields[Name]>[];
};
