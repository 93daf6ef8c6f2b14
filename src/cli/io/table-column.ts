// One column of a table with its keys, in batches of a few megabytes.
import type { Codec, Column, NumberArray } from "blobcodec";
import { readBatches } from "blobcodec/sqlite";
import type { Call } from "../arguments.js";
import { WrongCall } from "../failure.js";
import { sqlName } from "../text.js";
import { Database, findNamed, type TableInfo } from "./database.js";
import type { Input } from "./input.js";

const BATCH_BYTES = 2 * 2 ** 20;
/** What the longest cells of a table may add up to in one batch, beside the very longest. */
const MOST_BATCH_BYTES = 8 * 2 ** 20;
const MOST_ROWS = 10_000;

export interface Batch<Cells> {
  readonly keys: unknown[];
  readonly cells: Cells;
}

export class TableColumn {
  readonly key: string;
  private readonly table: TableInfo;
  private readonly column: string;
  private readonly isKeyGuessed: boolean;
  private readonly where: string | undefined;

  /** The call's words are FILE TABLE COLUMN. */
  static async open(input: Input, call: Call): Promise<TableColumn> {
    return new TableColumn(await Database.open(input), call);
  }

  private constructor(
    private readonly db: Database,
    call: Call,
  ) {
    this.table = findNamed("table", call.words[1], db.tables());
    const columns = db.columnsOf(this.table);
    this.column = findNamed("column", call.words[2], columns).name;
    const rowid = db.rowidOf(this.table);
    const key = call.text("key");
    const fallback =
      columns.find(({ pk }) => pk === 1) ?? columns.find(({ name }) => name !== this.column) ?? columns[0];
    this.key =
      key === undefined
        ? (rowid ?? fallback.name)
        : findNamed("column", key, [...columns, ...(rowid ? [{ name: rowid }] : [])]).name;
    this.where = call.text("where") || undefined;
    this.isKeyGuessed = key === undefined;
    if (this.where) this.checkCondition();
  }

  private checkCondition(): void {
    try {
      const program = this.db.all<{ opcode: string }>(
        `explain select 1 from ${sqlName(this.table.name)} where (${this.where}\n)`,
      );
      // A driver may bind NULL there, and select nothing.
      if (program.some(({ opcode }) => opcode === "Variable"))
        throw new Error("it has a parameter, so write the value there");
    } catch (error) {
      throw new WrongCall(`--where is not a valid condition: ${(error as Error).message}.`);
    }
  }

  /** Unknown under a condition, since finding out would run it twice. */
  countRows(): number | undefined {
    return this.where ? undefined : this.db.countRows(this.table);
  }

  *decoded(field: Codec): Generator<Batch<Column<NumberArray>>> {
    if (this.isKeyGuessed && this.key === this.column && this.table.type === "view") {
      throw new WrongCall(
        "The view has no other column to order its rows by. Give --key to order them by their bytes.",
      );
    }
    // A name can be only one field, so a column that is its own key is decoded afterwards.
    if (this.key !== this.column) yield* this.batches<Column>(field);
    else for (const { keys, cells } of this.raw()) yield { keys, cells: field.decodeColumn(cells) };
  }

  raw(): Generator<Batch<unknown[]>> {
    return this.batches("value");
  }

  /** Long cells may lie together, so their sizes count as well as the average. */
  private batchRows(): number {
    const sizes = `select length(${sqlName(this.column)}) as size from ${sqlName(this.table.name)}`;
    const [{ mean, most }] = this.db.all<{ mean: number; most: number }>(
      `select avg(size) as mean, max(size) as most from (${sizes})`,
    );
    const usual = Math.max(1, Math.min(Math.floor(BATCH_BYTES / mean), MOST_ROWS));
    if (usual * most <= MOST_BATCH_BYTES) return usual;
    const longest = this.db.all<{ size: number }>(`${sizes} order by 1 desc limit ${usual - 1} offset 1`);
    let rows = 1;
    for (let total = 0; rows <= longest.length && total + longest[rows - 1].size <= MOST_BATCH_BYTES; rows++)
      total += longest[rows - 1].size;
    return rows;
  }

  private *batches<Cells>(field: Codec | "value"): Generator<Batch<Cells>> {
    const { db, table, column, key, where } = this;
    const rows = this.batchRows();
    const fields = Object.fromEntries<Codec | "value">([
      [key, "value"],
      [column, field],
    ]);
    for (const batch of readBatches(db.connection, { table: table.name, fields, key, where, rows })) {
      yield { keys: batch[key] as unknown[], cells: batch[column] as Cells };
    }
  }
}
