import { ColumnBuilder } from "../../columns/builder.js";
import type { TableField } from "../../columns/table.js";
import type { Column } from "../../core/column-types.js";
import { BlobError, describe, restate } from "../../core/errors.js";
import { checkRowCount } from "../../core/limits.js";
import type { NumberArray } from "../../core/types.js";
import { RAW_BYTES } from "../../input/diagnose.js";
import { quote } from "./driver.js";
import type { Rowids } from "./page-queries.js";
import type { Progress } from "./progress.js";
import type { Source } from "./source.js";

export type Key = number | bigint | string;

/** Unless the keys are wanted, only this many are held, to name the row of a fault. */
const HELD_KEYS = 4096;

/** What only `readColumn` asks for. Its result has the keys, and its errors name no field. */
export interface SingleColumn {
  readonly into: NumberArray | undefined;
}

/** Builds one result from a table's rows. Some rows' keys are added, then their cells, and then `endRows` is called. */
export class Collector {
  rows = 0;
  /** The size of the decoded cells so far. */
  bytes = 0;
  readonly keys: unknown[] = [];
  /** The keys of the latest rows. */
  private latest: Pick<unknown[], "at"> = this.keys;
  private readonly columns: (ColumnBuilder | unknown[])[];
  private readonly builders: ColumnBuilder[];
  private readonly firstRow: number;
  private reportedBytes = 0;

  constructor(
    fields: readonly TableField[],
    private readonly source: Source,
    private readonly progress: Progress,
    private readonly single?: SingleColumn,
  ) {
    const firstRow = progress.rows;
    this.firstRow = firstRow;
    this.columns = fields.map(({ name, decoder }) => {
      const label = (row: number): string => `row ${row} (${this.keyOf(row)})${single ? "" : `, field ${name}`}`;
      return decoder ? new ColumnBuilder(decoder, { into: single?.into, firstRow, label }, { apart: true }) : [];
    });
    this.builders = this.columns.filter((column) => column instanceof ColumnBuilder);
  }

  addKey(key: unknown): void {
    if (key === null || (this.single && typeof key === "object")) throw this.badKey(key);
    this.keys.push(key);
    this.latest = this.keys;
    this.rows++;
  }

  addKeys(rowids: Rowids): void {
    if (this.single) for (let row = 0; row < rowids.length; row++) this.keys.push(rowids.at(row));
    else this.latest = rowids;
    this.rows += rowids.length;
  }

  addCell(field: number, cell: unknown): void {
    const column = this.columns[field];
    if (!(column instanceof ColumnBuilder)) column.push(cell);
    else if (typeof cell === "string") this.addText(field, column, cell);
    else {
      column.add(cell);
      this.bytes += (cell as ArrayBuffer | null)?.byteLength ?? 0;
    }
  }

  /** As the builder's. */
  addJoined(field: number, cells: Uint8Array, offsets: readonly number[], first: number): number {
    const next = (this.columns[field] as ColumnBuilder).addJoined(cells, offsets, first);
    this.bytes += offsets[next] - offsets[first];
    return next;
  }

  endRows(): void {
    checkRowCount(this.rows);
    if (!this.single && (this.latest !== this.keys || this.keys.length >= HELD_KEYS)) {
      for (const builder of this.builders) builder.flush();
      this.keys.length = 0;
    }
    this.report(this.firstRow + this.rows);
  }

  /** Without `rows`, only the bytes have advanced. */
  report(rows = this.progress.rows): void {
    this.progress.advance(rows, this.bytes - this.reportedBytes);
    this.reportedBytes = this.bytes;
  }

  /** Whether some field's rows so far are all of one length. */
  isEven(): boolean {
    return this.builders.some((builder) => builder.isEven());
  }

  expectRows(rows: number): void {
    for (const builder of this.builders) if (builder.isEven()) builder.expectRows(rows);
  }

  finish(): (Column<object> | unknown[])[] {
    const finished = this.columns.map((column) => (column instanceof ColumnBuilder ? column.finish() : column));
    this.progress.finish();
    return finished;
  }

  private addText(field: number, column: ColumnBuilder, text: string): void {
    const isRaw = RAW_BYTES.test(text) || text.includes("\ufffd");
    if (isRaw) column.flush();
    try {
      column.add(text);
    } catch (error) {
      if (!isRaw || !(error instanceof BlobError) || !/^BAD_(INPUT|TEXT)/.test(error.code)) throw error;
      const cast = `cast(${quote(this.source.columns[field].name)} as blob)`;
      const fault = `The cell is TEXT that holds raw bytes, as || makes of blobs. Store ${cast}, or read a view that selects it.`;
      throw restate(error, `row ${error.row} (${this.keyOf(error.row as number)}): ${fault}`, { offset: undefined });
    }
    this.bytes += text.length;
  }

  private keyOf(row: number): string {
    const key = this.latest.at(row - this.firstRow - this.rows);
    return `${this.source.key.name} ${typeof key === "string" ? JSON.stringify(key) : typeof key === "object" ? "a blob" : key}`;
  }

  private badKey(key: unknown): BlobError {
    const row = this.firstRow + this.rows;
    const fault = `row ${row}: its key ${this.source.key.name} is ${describe(key)}, not a number or text.`;
    if (key !== null)
      return new BlobError("BAD_INPUT", `${fault} Read a view that has its hex(), or use another key.`, { row });
    return new BlobError("BAD_INPUT", fault, {
      row,
      option: "where",
      cure: "Leave such rows out with where, or use another key.",
    });
  }
}
