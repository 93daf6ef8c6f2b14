// A line for each record, after the key of its row. A NULL row and an empty row keep the one line that csv.ts gives them.
import { numberWriter } from "../../core/number-text.js";
import type { Output } from "../files/output.js";
import { countOf, type Field, isArrayField, isNumbers, type Records, widthOf } from "../values.js";
import { CsvBuffer } from "./csv-buffer.js";
import { isNullRow, type Writer } from "./writer.js";

/** The names of the columns that a record fills. An array field `v` fills `v[0]`, `v[1]` and so on. */
export function* columnNames(sample: Records, key: string | undefined): Generator<string> {
  if (key !== undefined) yield key;
  for (const [name, field] of Object.entries(sample)) {
    if (!isArrayField(field)) yield name;
    else for (let index = 0; index < widthOf(field); index++) yield `${name}[${index}]`;
  }
}

/** Writes the fields named, after the line `heading` if there is one. */
export async function recordCsvWriter(
  output: Output,
  fields: readonly string[],
  heading?: Iterable<string>,
): Promise<Writer<Records>> {
  const csv = new CsvBuffer(output);
  for (const name of heading ?? []) {
    if (csv.isFull) await csv.flush();
    csv.addCell(name);
  }
  if (heading) csv.endLine();

  function cellsOf(field: Field): (index: number) => void {
    if (isNumbers(field) || isArrayField(field)) {
      const [values, width] = isNumbers(field) ? [field, 1] : [field.values, widthOf(field)];
      const write = numberWriter(values);
      return (index) => csv.addValues(write, index * width, (index + 1) * width);
    }
    // Without its quotes, that text would look like a NULL row.
    return (index) => (field[index] === "NULL" ? csv.addRaw('"NULL"') : csv.addCell(field[index]));
  }

  function lineOf(records: Records): (index: number) => void {
    const adders = fields.map((name) => cellsOf(records[name]));
    return (index) => {
      for (const add of adders) add(index);
      csv.endLine();
    };
  }

  return {
    async rows(keys, column) {
      const { offsets } = column;
      const addLine = lineOf(column.values);
      for (let row = 0; row < keys.length; row++) {
        if (offsets[row] === offsets[row + 1]) {
          csv.addCell(keys[row]);
          if (isNullRow(column, row)) csv.addRaw("NULL");
          csv.endLine();
        }
        for (let index = offsets[row]; index < offsets[row + 1]; index++) {
          csv.addCell(keys[row]);
          addLine(index);
          if (csv.isFull) await csv.flush();
        }
      }
      if (csv.isFull) await csv.flush();
    },
    async values(records) {
      const addLine = lineOf(records);
      for (let index = 0, count = countOf(records); index < count; index++) {
        addLine(index);
        if (csv.isFull) await csv.flush();
      }
    },
    finish: () => csv.flush(),
  };
}
