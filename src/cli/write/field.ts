// One field of a record, as plain numbers.
import { BlobError, codec, type NumberArray, toColumn } from "blobcodec";
import type { Decoding } from "../decoding.js";
import { WrongCall } from "../failure.js";
import { type Field, isArrayField, isNumbers, type Records, widthOf } from "../values.js";
import { locating } from "./locating.js";
import { naturalFormat } from "./npy.js";
import type { Writer } from "./writer.js";

export interface ChosenField {
  readonly name: string;
  /** An array of the field's type. */
  readonly sample: NumberArray;
  /** For an array field, its values in one record. */
  readonly width: number | undefined;
  /** Applies `--as`, `--scale` and `--bias`, if any is given. */
  readonly convert: ((values: NumberArray) => NumberArray) | undefined;
}

export function chooseField(name: string, sample: Records | undefined, { conversion }: Decoding): ChosenField {
  if (!sample) throw new WrongCall("--field is for a --format that has a record.");
  if (!Object.hasOwn(sample, name)) {
    const names = Object.keys(sample).map((other) => JSON.stringify(other));
    throw new WrongCall(`The record has no field ${JSON.stringify(name)}. It has ${names.join(", ")}.`);
  }
  const field = sample[name];
  if (Array.isArray(field) && typeof field[0] !== "boolean") {
    throw new WrongCall(`No typed array holds the field ${JSON.stringify(name)}. CSV shows it without --field.`);
  }
  const stored = numbersOf(field);
  const isConverted = (conversion?.as ?? conversion?.scale ?? conversion?.bias) !== undefined;
  const convert = isConverted
    ? codec(naturalFormat(stored), { ...conversion, guard: false }).decode<NumberArray>
    : undefined;
  const width = isArrayField(field) ? widthOf(field) : undefined;
  return { name, sample: convert?.(stored.subarray(0, 0)) ?? stored, width, convert };
}

function numbersOf(field: Field): NumberArray {
  return isNumbers(field) ? field : isArrayField(field) ? field.values : Uint8Array.from(field, Number);
}

export function fieldWriter(writer: Writer, { name, width }: ChosenField): Writer<Records> {
  return {
    rows: (keys, { values, offsets, validity }) =>
      writer.rows(keys, {
        values: numbersOf(values[name]),
        offsets: width ? offsets.map((offset) => offset * width) : offsets,
        validity,
      }),
    values: (records, shape) => writer.values(numbersOf(records[name]), shape),
    finish: (shape) => writer.finish(shape),
  };
}

/** Hands `writer` records that have only the chosen field, converted. */
export function converting(
  writer: Writer<Records>,
  { name, width, convert }: ChosenField,
  keyName = "",
): Writer<Records> {
  if (!convert) return writer;
  return locating(writer, keyName, "Record", (records: Records, locate) => {
    const field = records[name];
    const stored = numbersOf(field);
    try {
      const values = convert(stored);
      return { [name]: isArrayField(field) ? toColumn({ values, offsets: field.offsets }) : values };
    } catch (error) {
      if (!(error instanceof BlobError) || error.index === undefined) throw error;
      const place = locate(Math.floor(error.index / (width ?? 1)));
      throw new BlobError(
        error.code,
        `${place} has ${stored[error.index]} in ${name}, which a float cannot hold once converted.`,
      );
    }
  });
}
