// What a format gives: numbers, or records as one array for each field.
import type { Column, Format, NumberArray, RecordFormat } from "blobcodec";
import type { RecordLayout } from "blobcodec/records";
import type { Contents } from "./containers/contents.js";

/** Numbers, an array in each record, or a text, a boolean or a wide integer each. */
export type Field = NumberArray | Column | readonly (string | boolean | bigint)[];
export type Records = Readonly<Record<string, Field>>;
export type Values = NumberArray | Records;
export type AnyFormat = Format | RecordFormat;

export const isNumbers = (values: Values | Field): values is NumberArray => ArrayBuffer.isView(values);
export const isArrayField = (field: Field): field is Column => "offsets" in field;

export function countOf(values: Values): number {
  return isNumbers(values) ? values.length : (Object.values(values)[0]?.length ?? 0);
}

/** The values that one record has in an array field. There must be a record. */
export const widthOf = (field: Column): number => field.offsets[1];

/** The record that a format is, or has inside it. */
export function recordIn(format: AnyFormat): RecordLayout | undefined {
  return typeof format !== "string" && format.type === "record"
    ? (format.record ?? (format as RecordLayout))
    : undefined;
}

export const nameOf = (format: AnyFormat): string => (typeof format === "string" ? format : format.name);

export function storesShape(format: AnyFormat): boolean {
  return (format as { dimensions?: number }).dimensions !== undefined;
}

/** Whether a format is values side by side, which can be cut into parts anywhere. */
export function isBare(format: AnyFormat): boolean {
  return typeof format === "string" || (format as { bare?: true }).bare === true;
}

/** The text of the format that reads what a file's header describes. */
export const slicedFormat = ({ format, start, end }: Contents): string => `sliced("${format}", ${start}, ${end})`;

export const isList = (format: AnyFormat): boolean => (format as { kind?: string }).kind === "list";

/** A piece of a file's values. */
export interface Part {
  readonly values?: Values;
  /** The shape of all the values so far, where the format stores one. */
  readonly shape?: readonly number[] | undefined;
}
