// `--keys`: the keys of the rows in a file of their own, one a line and as in CSV.
import type { Output } from "../files/output.js";
import { CsvBuffer } from "./csv-buffer.js";
import type { Writer } from "./writer.js";

export function withKeys<Values extends object>(writer: Writer<Values>, output: Output): Writer<Values> {
  const csv = new CsvBuffer(output);
  return {
    ...writer,
    async rows(keys, column) {
      await writer.rows(keys, column);
      for (const key of keys) {
        if (csv.isFull) await csv.flush();
        csv.addCell(key);
        csv.endLine();
      }
    },
    async finish(shape) {
      await writer.finish(shape);
      await csv.flush();
    },
  };
}
