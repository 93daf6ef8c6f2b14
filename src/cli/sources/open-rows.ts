import type { Call } from "../arguments.js";
import type { Decoding } from "../decoding.js";
import type { Input } from "../files/input.js";
import { refuseDatabase } from "./file-values.js";
import { LineColumn } from "./line-column.js";
import type { Rows } from "./rows.js";
import { TableColumn } from "./table-column.js";

/** `undefined` for a file that is one cell. */
export async function openRows(input: Input, call: Call, decoding: Decoding): Promise<Rows | undefined> {
  if (call.words.length === 3) return TableColumn.open(input, call);
  if (!call.flags.lines) return undefined;
  await refuseDatabase(input, decoding.options.guard);
  return new LineColumn(input, decoding.skip ?? 0, decoding.options);
}
