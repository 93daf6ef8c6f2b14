// One field of a record, as plain numbers.
import type { NumberArray } from "blobcodec";
import { WrongCall } from "../failure.js";
import { type Field, isArrayField, isNumbers, type Records, widthOf } from "../values.js";
import type { Writer } from "./writer.js";

export interface ChosenField {
  readonly name: string;
  /** An array of the field's type. */
  readonly sample: NumberArray;
  /** For an array field, its values in one record. */
  readonly width: number | undefined;
}

export function chooseField(name: string, sample: Records | undefined): ChosenField {
  if (!sample) throw new WrongCall("--field is for a --format that has a record.");
  if (!Object.hasOwn(sample, name)) {
    const names = Object.keys(sample).map((other) => JSON.stringify(other));
    throw new WrongCall(`The record has no field ${JSON.stringify(name)}. It has ${names.join(", ")}.`);
  }
  const field = sample[name];
  if (Array.isArray(field) && typeof field[0] !== "boolean") {
    throw new WrongCall(`No typed array holds the field ${JSON.stringify(name)}. CSV shows it without --field.`);
  }
  return { name, sample: numbersOf(field), width: isArrayField(field) ? widthOf(field) : undefined };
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
