// Cells with their keys, in batches: a column of a table, or the lines of a file.
import type { Codec, Column } from "blobcodec";
import type { SqliteFile } from "blobcodec/sqlite";

export interface Batch<Cells> {
  readonly keys: unknown[];
  readonly cells: Cells;
}

type Batches<Cells> = Generator<Batch<Cells>> | AsyncGenerator<Batch<Cells>>;

/** Where a column lies, for reading it with no driver. */
export interface StoredColumn {
  readonly open: () => SqliteFile;
  readonly table: string;
  readonly column: string;
  readonly key: string;
}

export interface Rows {
  /** The name of what the keys are. */
  readonly key: string;
  /** `undefined` where that is not known beforehand. */
  countRows(): number | undefined;
  raw(): Batches<unknown[]>;
  /** For a table: the plain query that fetches its first `rows` cells. */
  query?(rows: number): () => unknown[];
  /** For a table, unless a condition picks its rows. */
  stored?(): StoredColumn | undefined;
  decoded(field: Codec): Batches<Column>;
  decodeBatch(batch: Batch<unknown[]>, field: Codec): Column;
}
