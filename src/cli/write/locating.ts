// The library counts the value at fault from the start of a batch. The user needs its place in the table or the file.
import { countOf, type Values } from "../values.js";
import { rowLabel, type Writer } from "./writer.js";

/** Names the value or the record that has this index in a batch. */
export type Locate = (index: number) => string;

/** A writer that hands on what `change` makes of each batch. `unit` is what a batch counts. */
export function locating<From extends Values, To extends object>(
  writer: Writer<To>,
  keyName: string,
  unit: "Value" | "Record",
  change: (values: From, locate: Locate) => To,
): Writer<From> {
  let done = 0;
  return {
    async rows(keys, { values, offsets, validity }) {
      const changed = change(values, (index) => {
        const row = offsets.findIndex((offset) => offset > index) - 1;
        return `${rowLabel(done + row, keyName, keys[row])}: ${unit} ${index - offsets[row]}`;
      });
      done += keys.length;
      await writer.rows(keys, { values: changed, offsets, validity });
    },
    async values(values, shape) {
      const changed = change(values, (index) => `${unit} ${done + index}`);
      done += countOf(values);
      await writer.values(changed, shape);
    },
    finish: (shape) => writer.finish(shape),
  };
}
