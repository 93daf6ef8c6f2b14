import type { Column } from "../columns/column.js";
import type { ByteOrder, Natural, NumberFormat, Values } from "../core/types.js";

/** Integers too wide for any typed array. */
type WideFormat = `${"u" | "i"}${128 | 256}${ByteOrder}`;

/** A field made by `text`, `cstring` or `prefixedText`. */
export interface TextField {
  readonly kind: "text";
}

/** A field made by `array`. */
export interface ArrayField<F extends NumberFormat = NumberFormat> {
  readonly kind: "array";
  readonly format: F;
}

/** A field made by `padding`. */
export interface PaddingField {
  readonly kind: "padding";
}

type FieldType = NumberFormat | WideFormat | "bool" | TextField | ArrayField | PaddingField;
/** The fields of a record, in their order. */
export type FieldTypes = Readonly<Record<string, FieldType>>;

/** The layout of a record, from `record`. */
export interface RecordLayout<Fields extends FieldTypes = FieldTypes> {
  readonly fields: Fields;
  /** Bytes a record, padding included; `undefined` when a field varies in length. */
  readonly size: number | undefined;
}

type Listed<F> = F extends TextField ? string : F extends "bool" ? boolean : bigint;
type Stored<Fields, Name extends keyof Fields> = Fields[Name] extends PaddingField ? never : Name;

/** What `decodeRecords` gives: for each field, its values in all the records. */
export type DecodedRecords<Fields> = {
  -readonly [Name in keyof Fields as Stored<Fields, Name>]: Fields[Name] extends NumberFormat
    ? Natural<Fields[Name]>
    : Fields[Name] extends ArrayField<infer F>
      ? Column<Natural<F>>
      : Listed<Fields[Name]>[];
};

/** What `encodeRecords` takes: for each field, its values in all the records. */
export type RecordsInput<Fields> = {
  readonly [Name in keyof Fields as Stored<Fields, Name>]: Fields[Name] extends NumberFormat
    ? Values
    : Fields[Name] extends ArrayField
      ? Column | readonly Values[]
      : readonly Listed<Fields[Name]>[];
};
