// Cells with their keys, in batches: a column of a table, or the lines of a file.
import type { Codec, Column } from "blobcodec";
import type { Call } from "../arguments.js";
import type { Decoding } from "../decoding.js";
import { refuseDatabase } from "./file-values.js";
import type { Input } from "./input.js";
import { LineColumn } from "./line-column.js";
import { TableColumn } from "./table-column.js";

export interface Batch<Cells> {
  readonly keys: unknown[];
  readonly cells: Cells;
}

type Batches<Cells> = Generator<Batch<Cells>> | AsyncGenerator<Batch<Cells>>;

export interface Rows {
  /** The name of what the keys are. */
  readonly key: string;
  /** `undefined` where that is not known beforehand. */
  countRows(): number | undefined;
  raw(): Batches<unknown[]>;
  /** For a table: the plain query that fetches its first `rows` cells. */
  query?(rows: number): () => unknown;
  decoded(field: Codec): Batches<Column>;
  decodeBatch(batch: Batch<unknown[]>, field: Codec): Column;
}

/** `undefined` for a file that is one cell. */
export async function openRows(input: Input, call: Call, decoding: Decoding): Promise<Rows | undefined> {
  if (call.words.length === 3) return TableColumn.open(input, call);
  if (!call.flags.lines) return undefined;
  const { guard, encoding } = decoding.options;
  await refuseDatabase(input, guard);
  return new LineColumn(input, decoding.skip ?? 0, encoding === "latin1" || encoding === "bytea");
}
