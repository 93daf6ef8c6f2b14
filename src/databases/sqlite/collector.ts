import { ColumnBuilder } from "../../columns/builder.js";
import type { Tally } from "../../columns/extent.js";
import { TableBuilder } from "../../columns/table-builder.js";
import { BlobError, describe, type RowName } from "../../core/errors.js";
import { checkRowCount } from "../../core/limits.js";
import type { Selection } from "./names.js";
import type { Progress } from "./progress.js";
import { checkNotRaw } from "./raw-text.js";
import type { Reading, Request } from "./request.js";

export type Key = number | bigint | string;

/** The rowids of some rows, which are good until `endRows`. */
interface Rowids {
  rowidAt(row: number): number | bigint;
}

/** Unless the keys are wanted, only this many are held, to name the row of a fault. */
const HELD_KEYS = 4096;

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
  private unlisted: { readonly rowids: Rowids; readonly first: number } | undefined;
  private readonly fields: Request["fields"];
  private readonly single: Request["single"];

  constructor(
    { fields, single }: Request,
    private readonly selection: Selection,
    private readonly progress: Progress,
  ) {
    this.fields = fields;
    this.single = single;
    this.firstRow = progress.rows;
    const checked = fields.map(({ name, decoder }, field) => ({
      name,
      decoder,
      read: decoder && ((cell: unknown) => checkNotRaw(cell, decoder, selection.columns[field].name)),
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

  /** The keys of the next `count` rows. Listing them would cost as much as a short row does, so that waits for a need. */
  addRowids(count: number, rowids: Rowids): void {
    if (this.single) for (let row = 0; row < count; row++) this.keys.push(rowids.rowidAt(row));
    else {
      if (this.keys.length > 0) this.dropKeys();
      this.unlisted = { rowids, first: this.rows };
    }
    this.rows += count;
  }

  addCell(field: number, cell: unknown): void {
    this.table.add(field, cell);
    if (!this.fields[field].decoder) return;
    this.bytes += typeof cell === "string" ? cell.length : ((cell as ArrayBuffer | null)?.byteLength ?? 0);
  }

  /** As the builder's. */
  addJoined(field: number, cells: Uint8Array, offsets: ArrayLike<number>, first: number, end: number): number {
    const next = (this.table.columns[field] as ColumnBuilder).addJoined(cells, offsets, first, end);
    this.bytes += offsets[next] - offsets[first];
    return next;
  }

  endRows(): void {
    checkRowCount(this.rows);
    if (this.unlisted || (!this.single && this.keys.length >= HELD_KEYS)) this.dropKeys();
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

  /** Whether a tally of a field's cells would tell the size of its result. */
  canExpect(field: number): boolean {
    return this.fields[field].decoder?.readsInPlace === true && !this.single?.into;
  }

  expect(field: number, tally: Tally): void {
    (this.table.columns[field] as ColumnBuilder).expect(tally);
  }

  finish(): Reading {
    const columns = this.table.finish();
    this.progress.finish();
    return { rows: this.rows, columns, keys: this.keys };
  }

  /** The rows that wait are decoded first, while a fault in them can still be named. */
  private dropKeys(): void {
    this.table.flush();
    this.unlisted = undefined;
    if (this.keys.length > 0) this.keys.length = 0;
  }

  private nameRow(row: number, field: string): RowName {
    const { unlisted } = this;
    const place = row - this.firstRow;
    const key = unlisted ? unlisted.rowids.rowidAt(place - unlisted.first) : this.keys.at(place - this.rows);
    const shown = typeof key === "string" ? JSON.stringify(key) : typeof key === "object" ? "a blob" : key;
    return { label: `row ${row} (${this.selection.key.name} ${shown})${this.single ? "" : `, field ${field}`}`, key };
  }

  private badKey(key: unknown): BlobError {
    const row = this.firstRow + this.rows;
    const fault = `row ${row}: its key ${this.selection.key.name} is ${describe(key)}, not a number or text.`;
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
