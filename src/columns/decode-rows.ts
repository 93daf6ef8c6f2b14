import { readSettings } from "../calls/settings.js";
import { checkRowCount } from "../core/limits.js";
import type { AbortOptions, BackendOptions } from "../core/types.js";
import { checkRows } from "../input/rows.js";
import { ColumnBuilder } from "./builder.js";
import { buildColumn } from "./decode-column.js";
import { fieldLabel } from "./fields.js";
import { readSource } from "./read-source.js";
import { RowPicker } from "./row-picker.js";
import { type Fields, readTableFields, type Table, type TableField } from "./table.js";

/**
 * Decodes the rows of any driver or ORM to one column for each field. Row objects are read by name, and row arrays by
 * position. A field is a format, a codec, or `"value"` for the cell as it came. The guard is on by default, and refuses
 * a cell that is plainly not numbers.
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
  if (Array.isArray(rows)) return fromArray(rows, list);
  const table = new TableBuilder(list);
  for (const row of rows) table.add(row);
  return table.finish();
}

/**
 * Decodes the rows of an async iterable, such as a driver's cursor, to one column for each field. A field is a format,
 * a codec, or `"value"` for the cell as it came. The guard is on by default, and refuses a cell that is plainly not
 * numbers. `signal` rejects the call with its reason. An error or an abort closes the iterator: a stalled one, once it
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
  const table = new TableBuilder(readTableFields(fields, readSettings(options, "decodeRowsAsync").backend));
  checkRows(rows, Symbol.asyncIterator, Symbol.iterator);
  await readSource(rows, options?.signal, "close", (row) => table.add(row));
  return table.finish();
}

/** An array can be read once for each field, so each column is sized before it is filled. */
function fromArray(rows: readonly unknown[], fields: readonly TableField[]): object {
  checkRowCount(rows.length);
  const picker = new RowPicker(fields);
  for (let row = 0; row < rows.length; row++) picker.admit(rows[row], row);
  picker.checkNames();
  return Object.fromEntries(
    fields.map(({ name, decoder }, field) => {
      const cells = new Array<unknown>(rows.length);
      for (let row = 0; row < rows.length; row++) cells[row] = picker.cell(rows[row] as object, field);
      return [name, decoder ? buildColumn(cells, decoder, { label: (row) => fieldLabel(row, name) }) : cells];
    }),
  );
}

class TableBuilder {
  private readonly picker: RowPicker;
  private readonly columns: (ColumnBuilder | unknown[])[];
  private rows = 0;

  constructor(private readonly fields: readonly TableField[]) {
    this.picker = new RowPicker(fields);
    this.columns = fields.map(({ name, decoder }) =>
      decoder ? new ColumnBuilder(decoder, { label: (row) => fieldLabel(row, name) }) : [],
    );
  }

  add(row: unknown): void {
    const { picker, columns } = this;
    picker.admit(row, this.rows++);
    for (let field = 0; field < columns.length; field++) {
      const column = columns[field];
      const cell = picker.cell(row as object, field);
      if (column instanceof ColumnBuilder) column.add(cell);
      else checkRowCount(column.push(cell));
    }
  }

  finish(): object {
    this.picker.checkNames();
    const finished = this.columns.map((column) => (column instanceof ColumnBuilder ? column.finish() : column));
    return Object.fromEntries(this.fields.map(({ name }, field) => [name, finished[field]]));
  }
}
