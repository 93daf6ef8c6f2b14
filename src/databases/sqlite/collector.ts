import { ColumnBuilder } from "../../columns/builder.js";
import type { TableField } from "../../columns/table.js";
import { TableBuilder, type TableColumn } from "../../columns/table-builder.js";
import { BlobError, describe, type RowName } from "../../core/errors.js";
import { checkRowCount } from "../../core/limits.js";
import type { NumberArray } from "../../core/types.js";
import type { Progress } from "./progress.js";
import { checkNotRaw } from "./raw-text.js";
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
  readonly table: TableBuilder;
  private readonly builders: ColumnBuilder[];
  private readonly firstRow: number;
  private reportedBytes = 0;

  constructor(
    private readonly fields: readonly TableField[],
    private readonly source: Source,
    private readonly progress: Progress,
    private readonly single?: SingleColumn,
  ) {
    this.firstRow = progress.rows;
    const checked = fields.map(({ name, decoder }, field) => ({
      name,
      decoder,
      read: decoder && ((cell: unknown) => checkNotRaw(cell, decoder, source.columns[field].name)),
    }));
    this.table = new TableBuilder(checked, (field) => ({
      into: single?.into,
      firstRow: this.firstRow,
      nameRow: (row) => this.nameRow(row, fields[field].name),
      extent: { apart: true },
    }));
    this.builders = this.table.columns.filter((column) => column instanceof ColumnBuilder);
  }

  addKey(key: unknown): void {
    if (key === null || (this.single && typeof key === "object")) throw this.table.earliestFault(this.badKey(key));
    this.keys.push(key);
    this.rows++;
  }

  addCell(field: number, cell: unknown): void {
    this.table.add(field, cell);
    if (!this.fields[field].decoder) return;
    this.bytes += typeof cell === "string" ? cell.length : ((cell as ArrayBuffer | null)?.byteLength ?? 0);
  }

  /** As the builder's. */
  addJoined(field: number, cells: Uint8Array, offsets: readonly number[], first: number): number {
    const next = (this.table.columns[field] as ColumnBuilder).addJoined(cells, offsets, first);
    this.bytes += offsets[next] - offsets[first];
    return next;
  }

  endRows(): void {
    checkRowCount(this.rows);
    if (!this.single && this.keys.length >= HELD_KEYS) {
      this.table.flush();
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

  finish(): TableColumn[] {
    const columns = this.table.finish();
    this.progress.finish();
    return columns;
  }

  private nameRow(row: number, field: string): RowName {
    const key = this.keys.at(row - this.firstRow - this.rows);
    const shown = typeof key === "string" ? JSON.stringify(key) : typeof key === "object" ? "a blob" : key;
    return { label: `row ${row} (${this.source.key.name} ${shown})${this.single ? "" : `, field ${field}`}`, key };
  }

  private badKey(key: unknown): BlobError {
    const row = this.firstRow + this.rows;
    const fault = `row ${row}: its key ${this.source.key.name} is ${describe(key)}, not a number or text.`;
    if (key !== null)
      return new BlobError("BAD_INPUT", `${fault} Read a view that has its hex(), or use another key.`, {
        row,
        key: key as Uint8Array,
      });
    return new BlobError("BAD_INPUT", fault, {
      row,
      option: "where",
      cure: "Leave such rows out with where, or use another key.",
    });
  }
}
