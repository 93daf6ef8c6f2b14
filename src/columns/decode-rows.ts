import { readSettings } from "../calls/description.js";
import { BlobError, unlessRefused } from "../core/errors.js";
import type { AbortOptions, BackendOptions } from "../core/types.js";
import { checkRows } from "../input/rows.js";
import { estimateExtent } from "./extent.js";
import { readSource } from "./read-source.js";
import { RowPicker } from "./row-picker.js";
import { type Fields, readTableFields, type Table, type TableField } from "./table.js";
import { byName, TableBuilder } from "./table-builder.js";

/**
 * Decodes the rows of any driver or ORM to one column for each field. Row objects are read by name, and row arrays by
 * position. A field is a format, a codec, or `"value"` for the cell as it came.
 *
 * @throws {BlobError} `BAD_LENGTH` for a truncated cell or a wrong count, `BAD_INPUT` for a field that no row has, or a
 * cell that is no blob or fails the guard, and `BAD_HEADER`, `BAD_TEXT`, `NULL_ELEMENT`, `OUT_OF_RANGE` or `TOO_LARGE`
 * for other bad data.
 * @throws {TypeError} For a wrong field or option, or if `rows` is not an iterable of rows.
 * @example
 * const rows = [{ id: 7, samples: Uint8Array.of(0, 1, 1, 0) }];
 * const { id, samples } = decodeRows(rows, { id: "value", samples: "u16be" });
 * id; // → [7]
 * samples.at(0); // → Uint16Array [1, 256]
 */
export function decodeRows<const F extends Fields, Row>(
  rows: Iterable<Row>,
  fields: F,
  options?: BackendOptions,
): Table<F, Row>;
export function decodeRows(rows: Iterable<unknown>, fields: Fields, options?: BackendOptions): object {
  const list = readTableFields(fields, readSettings(options, "decodeRows").backend);
  checkRows(rows, Symbol.iterator);
  const cells = Array.isArray(rows) && pickCells(rows, list);
  if (cells) return fromCells(cells, list);
  const table = new RowByRow(list);
  for (const row of rows) table.add(row);
  return table.finish();
}

/**
 * Decodes the rows of an async iterable, such as a driver's cursor, to one column for each field. A field is a format,
 * a codec, or `"value"` for the cell as it came. `signal` rejects the call with its reason. An error or an abort
 * closes the iterator: a stalled one, once it
 * next yields.
 *
 * @throws {BlobError} As a rejection: `BAD_LENGTH` for a truncated cell or a wrong count, `BAD_INPUT` for a field that
 * no row has, or a cell that is no blob or fails the guard, and `BAD_HEADER`, `BAD_TEXT`, `NULL_ELEMENT`,
 * `OUT_OF_RANGE` or `TOO_LARGE` for other bad data.
 * @throws {TypeError} As a rejection, for a wrong field or option, or if `rows` is not an iterable of rows.
 * @example
 * const rows = (async function* () { yield { samples: Uint8Array.of(0, 1, 1, 0) }; })();
 * const { samples } = await decodeRowsAsync(rows, { samples: "u16be" });
 * samples.at(0); // → Uint16Array [1, 256]
 */
export function decodeRowsAsync<const F extends Fields, Row>(
  rows: AsyncIterable<Row> | Iterable<Row>,
  fields: F,
  options?: BackendOptions & AbortOptions,
): Promise<Table<F, Row>>;
export async function decodeRowsAsync(
  rows: AsyncIterable<unknown> | Iterable<unknown>,
  fields: Fields,
  options?: BackendOptions & AbortOptions,
): Promise<object> {
  const table = new RowByRow(readTableFields(fields, readSettings(options, "decodeRowsAsync").backend));
  checkRows(rows, Symbol.asyncIterator, Symbol.iterator);
  await readSource(rows, options?.signal, "close", (row) => table.add(row));
  return table.finish();
}

/** The cells of each field, or `undefined` if the rows are at fault. Reading them one by one then finds the first fault. */
function pickCells(rows: readonly unknown[], fields: readonly TableField[]): unknown[][] | undefined {
  const picker = new RowPicker(fields);
  return unlessRefused(() => {
    for (let row = 0; row < rows.length; row++) picker.admit(rows[row]);
    picker.checkNames();
    return fields.map((_, field) => {
      const cells = new Array<unknown>(rows.length);
      for (let row = 0; row < rows.length; row++) cells[row] = picker.cell(rows[row] as object, field);
      return cells;
    });
  });
}

/** With all of its cells at hand, a column is sized before it is filled. */
function fromCells(cells: readonly unknown[][], fields: readonly TableField[]): object {
  const table = new TableBuilder(fields, (field) => {
    const { decoder } = fields[field];
    return { extent: decoder && estimateExtent(cells[field], decoder, undefined) };
  });
  table.eachField((field) => table.columns[field].addAll(cells[field]));
  return byName(fields, table.finish());
}

class RowByRow {
  private readonly picker: RowPicker;
  private readonly table: TableBuilder;
  private row: object = {};
  /** A name that no row has may be what caused a bad cell, so that fault waits until each name has been seen. */
  private fault: BlobError | undefined;

  constructor(private readonly fields: readonly TableField[]) {
    this.picker = new RowPicker(fields);
    this.table = new TableBuilder(fields);
  }

  add(row: unknown): void {
    const { picker, table } = this;
    try {
      picker.admit(row);
    } catch (error) {
      throw this.fault ?? table.earliestFault(error);
    }
    this.row = row as object;
    try {
      if (!this.fault) table.eachField(this.addCell);
    } catch (error) {
      if (!(error instanceof BlobError)) throw error;
      this.fault = error;
    }
    if (this.fault && picker.hasSeenAll) throw this.fault;
  }

  finish(): object {
    this.picker.checkNames();
    return byName(this.fields, this.table.finish());
  }

  private readonly addCell = (field: number): void => this.table.add(field, this.picker.cell(this.row, field));
}
