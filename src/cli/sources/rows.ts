// Cells with their keys, in batches: a column of a table, or the lines of a file.
import type { Codec, Column } from "blobcodec";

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
