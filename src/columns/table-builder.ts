// Turns the cells of several fields into one column each, for every source of rows.
import type { Column } from "../core/column-types.js";
import { BlobError, inRow, type RowName } from "../core/errors.js";
import { checkRowCount } from "../core/limits.js";
import { type BuilderOptions, ColumnBuilder } from "./builder.js";
import { fieldLabel } from "./fields.js";
import type { TableField } from "./table.js";

export type TableColumn = Column<object> | unknown[];

/** A field that is not decoded. It has the members of a `ColumnBuilder` that a table needs. */
class PlainColumn {
  private cells: unknown[] = [];

  constructor(private readonly nameRow: (row: number) => RowName) {}

  add(cell: unknown): void {
    checkRowCount(this.cells.push(cell));
  }

  addAll(cells: unknown[]): void {
    this.cells = cells;
  }

  refuse(error: unknown): void {
    throw inRow(error, this.cells.length, this.nameRow(this.cells.length));
  }

  flush(): void {}

  finish(): unknown[] {
    return this.cells;
  }
}

/** Of several faults, it throws that of the earliest row, whatever the order in which the cells were added. */
export class TableBuilder {
  readonly columns: readonly (ColumnBuilder | PlainColumn)[];

  constructor(
    private readonly fields: readonly TableField[],
    optionsOf: (field: number) => BuilderOptions = () => ({}),
  ) {
    this.columns = fields.map(({ name, decoder }, field) => {
      const options = { nameRow: (row: number): RowName => ({ label: fieldLabel(row, name) }), ...optionsOf(field) };
      return decoder ? new ColumnBuilder(decoder, options) : new PlainColumn(options.nameRow);
    });
  }

  /** Use it inside `eachField`, or pass its error through `earliestFault`. */
  add(field: number, cell: unknown): void {
    const { read } = this.fields[field];
    let value = cell;
    try {
      if (read && cell !== null) value = read(cell);
    } catch (error) {
      this.columns[field].refuse(error);
      return;
    }
    this.columns[field].add(value);
  }

  /** `addCells` adds one field's cells of the same rows, be it one row or many. */
  eachField(addCells: (field: number) => void): void {
    let field = 0;
    try {
      for (; field < this.columns.length; field++) addCells(field);
    } catch (error) {
      throw this.earliestFault(error, field, addCells);
    }
  }

  /** Decodes the rows that wait, so that any fault in them is thrown now. */
  flush(): void {
    this.eachField((field) => this.columns[field].flush());
  }

  finish(): TableColumn[] {
    this.flush();
    return this.columns.map((column) => column.finish());
  }

  /** `error` is from the field `failed`. The other fields may have rows that wait, or that `addCells` has yet to add. */
  earliestFault(error: unknown, failed = this.columns.length, addCells?: (field: number) => void): unknown {
    if (!isInRow(error)) return error;
    let earliest = { error, field: failed };
    for (const [field, column] of this.columns.entries()) {
      if (field === failed || this.fields[field].decoder?.settings.onBadRow) continue;
      try {
        if (field > failed) addCells?.(field);
        column.flush();
      } catch (other) {
        if (isInRow(other) && (other.row - earliest.error.row || field - earliest.field) < 0)
          earliest = { error: other, field };
      }
    }
    return earliest.error;
  }
}

function isInRow(error: unknown): error is BlobError & { row: number } {
  return error instanceof BlobError && error.row !== undefined;
}

/** One entry for each field, under its name. */
export function byName(fields: readonly TableField[], columns: readonly TableColumn[]): object {
  return Object.fromEntries(fields.map(({ name }, field) => [name, columns[field]]));
}
