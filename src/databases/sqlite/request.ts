// What readColumn, readTable and readBatches ask of a connection or of a file.
import type { TableField } from "../../columns/table.js";
import type { TableColumn } from "../../columns/table-builder.js";
import type { Backend, NumberArray, ProgressOptions } from "../../core/types.js";

/** Which rows to read, and in what order. */
export interface RowOptions extends ProgressOptions {
  /** A table or a view. Names are quoted for you. */
  table: string;
  /** The column that orders the rows. The default is the rowid. */
  key?: string | undefined;
  /** A condition in SQL, used as written. */
  where?: string | undefined;
  /** The values for the placeholders in `where`: a list, a lone value, or named as the driver expects. */
  params?: readonly unknown[] | Readonly<Record<string, unknown>> | string | number | bigint | undefined;
}

export interface Request {
  readonly options: RowOptions;
  readonly fields: readonly TableField[];
  readonly backend: Backend;
  /** What only `readColumn` asks for. Its result has the keys, and its errors name no field. */
  readonly single?: { readonly into: NumberArray | undefined };
}

export interface Reading {
  readonly rows: number;
  /** One for each field. */
  readonly columns: TableColumn[];
  readonly keys: unknown[];
}

export interface RowReader {
  /** Up to `most` of the rows not yet read. */
  read(most: number): Reading;
  close(): void;
}

/**
 * A file brings its own reader, so that a bundle which uses only connections does not hold it. The symbol is registered,
 * since a file from the ESM build may be given to the CommonJS one.
 */
export const OPEN_READER = /* @__PURE__ */ Symbol.for("blobcodec.openReader");
