import { binaryBytes } from "../core/binary.js";
import { BlobError, describe } from "../core/errors.js";
import { isBatch, isLoneValue } from "./batch.js";
import { checkUnnumbered } from "./fields.js";
import type { TableField } from "./table.js";

const MOST_LISTED = 100;

/** Takes the fields' cells out of row objects by name, and out of row arrays by position. */
export class RowPicker {
  private readonly names: readonly string[];
  /** Whether a field has a name, such as `constructor`, that every object inherits. */
  private readonly inherited: readonly boolean[];
  /** The fields that no row has had so far, and what those rows had instead. */
  private unseen: number[];
  private readonly found = new Set<string>();
  private longest = -1;
  private rows = 0;

  constructor(private readonly fields: readonly TableField[]) {
    this.names = fields.map(({ name }) => name);
    this.inherited = this.names.map((name) => name in Object.prototype);
    this.unseen = this.names.map((_, field) => field);
  }

  get hasSeenAll(): boolean {
    return this.unseen.length === 0;
  }

  /** Checks the next row before its cells are taken. */
  admit(row: unknown): void {
    if (!isRow(row)) {
      const cure = binaryBytes(row) ? " For the cells of one column, use decodeColumn." : "";
      throw this.badRow(`is ${describe(row)}, not an object or an array.${cure}`);
    }
    if (Array.isArray(row) && row.every(this.looksLikeRow) && isBatch(row, this.fields)) {
      const cures =
        "Flatten the batches into their rows. If it is one row, pass it as an object with the fields' names.";
      throw this.badRow(`looks like a batch of rows, not one row. ${cures}`);
    }
    this.rows++;
    if (this.longest < 0 && Array.isArray(row)) {
      checkUnnumbered(this.names);
      this.longest = 0;
    }
    if (this.hasSeenAll) return;
    this.unseen = this.unseen.filter((field) => !this.has(row, field));
    if (Array.isArray(row)) this.longest = Math.max(this.longest, row.length);
    else for (const name of namesIn(row)) if (this.found.size < MOST_LISTED) this.found.add(name);
  }

  cell(row: object, field: number): unknown {
    if (Array.isArray(row)) return row[field] ?? null;
    if (this.inherited[field] && !this.has(row, field)) return null;
    return (row as Record<string, unknown>)[this.names[field]] ?? null;
  }

  checkNames(): void {
    if (this.rows === 0 || this.hasSeenAll) return;
    const missing = this.unseen.map((field) => describe(this.names[field])).join(", ");
    const instead =
      this.longest < 0
        ? `The rows have ${[...this.found].map(describe).join(", ") || "no names"}`
        : `Row arrays are read by position, and the longest has ${this.longest} cells for ${this.names.length} fields`;
    throw new BlobError("BAD_INPUT", `No row has ${missing}. ${instead}.`);
  }

  private readonly looksLikeRow = (item: unknown): boolean =>
    isRow(item) &&
    this.fields.every((field, place) => this.has(item, place) && !isLoneValue(this.cell(item, place), field));

  private badRow(fault: string): BlobError {
    return new BlobError("BAD_INPUT", `row ${this.rows} ${fault}`, { row: this.rows });
  }

  private has(row: object, field: number): boolean {
    if (Array.isArray(row)) return field < row.length;
    return this.inherited[field] ? Object.hasOwn(row, this.names[field]) : this.names[field] in row;
  }
}

function isRow(row: unknown): row is object {
  return typeof row === "object" && row !== null && !ArrayBuffer.isView(row) && !(row instanceof ArrayBuffer);
}

/** A Sequelize model has its columns as getters, and their values in `dataValues`. */
function namesIn(row: object): string[] {
  return Object.keys((row as { dataValues?: object }).dataValues ?? row);
}
