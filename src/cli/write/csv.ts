// A row is its key and then its values, or its key and NULL. A file has one value a line.
import { numberWriter } from "../../core/number-text.js";
import type { Output } from "../files/output.js";
import { CsvBuffer, NEWLINE } from "./csv-buffer.js";
import { isNullRow, type Writer } from "./writer.js";

/** The values that are added between two looks at the buffer. */
const RUN = 8192;

export function csvWriter(output: Output): Writer {
  const csv = new CsvBuffer(output);
  return {
    async rows(keys, column) {
      const { offsets } = column;
      const write = numberWriter(column.values);
      for (let row = 0; row < keys.length; row++) {
        if (csv.isFull) await csv.flush();
        csv.addCell(keys[row]);
        if (isNullRow(column, row)) csv.addRaw("NULL");
        for (let at = offsets[row]; at < offsets[row + 1]; at += RUN) {
          if (csv.isFull) await csv.flush();
          csv.addValues(write, at, Math.min(at + RUN, offsets[row + 1]));
        }
        csv.endLine();
      }
    },
    async values(values) {
      const write = numberWriter(values);
      for (let at = 0; at < values.length; at += RUN) {
        if (csv.isFull) await csv.flush();
        csv.addValues(write, at, Math.min(at + RUN, values.length), NEWLINE);
      }
    },
    finish: () => csv.flush(),
  };
}
