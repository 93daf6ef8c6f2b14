// One column of a table with its keys, in batches of a few megabytes.
import { type Codec, type CodecOptions, type Column, codec, type NumberArray } from "blobcodec";
import { readBatches } from "blobcodec/sqlite";
import type { Named } from "../../databases/sqlite/names.js";
import type { SchemaTable } from "../../databases/sqlite/schema.js";
import type { Call } from "../arguments.js";
import { WrongCall } from "../failure.js";
import type { Input } from "../files/input.js";
import { sqlName } from "../text.js";
import { rowLabel } from "../write/writer.js";
import { Database, findNamed } from "./database.js";
import { directFile } from "./direct-file.js";
import { decodeInParts, described, isPacked, mostRowsOf } from "./parts.js";
import type { Batch, Rows, StoredColumn } from "./rows.js";

const BATCH_BYTES = 2 * 2 ** 20;
/** What the longest cells of a table may add up to in one batch, beside the very longest. */
const MOST_BATCH_BYTES = 8 * 2 ** 20;
const MOST_ROWS = 10_000;

/** A driver without `pluck` gives an object for each row, and libsql gives a BLOB as an ArrayBuffer. */
function cellIn(row: unknown): unknown {
  const cell = typeof row === "object" && row !== null && "cell" in row ? row.cell : row;
  return cell instanceof ArrayBuffer ? new Uint8Array(cell) : cell;
}

export class TableColumn implements Rows {
  readonly key: string;
  private readonly table: SchemaTable;
  private readonly column: string;
  private readonly isKeyGuessed: boolean;
  private readonly where: string | undefined;
  private readonly hasEncoding: boolean;
  /** Whether the size of a cell is known without computing it. */
  private readonly isStored: boolean;

  /** The call's words are FILE TABLE COLUMN. */
  static async open(input: Input, call: Call): Promise<TableColumn> {
    return new TableColumn(await Database.open(input), call);
  }

  private constructor(
    private readonly db: Database,
    call: Call,
  ) {
    this.table = this.find("table", call.words[1], db.tables());
    const columns = db.columnsOf(this.table);
    const column = this.find("column", call.words[2], columns);
    this.column = column.name;
    this.isStored = this.table.type !== "view" && this.table.type !== "virtual" && !column.isComputed;
    this.hasEncoding = call.text("encoding") !== undefined;
    const rowid = db.rowidOf(this.table);
    const key = call.text("key");
    const usable = columns.filter(({ isUsable }) => isUsable);
    const fallback = usable.find(({ pk }) => pk === 1) ?? usable.find((item) => item !== column) ?? column;
    this.key =
      key === undefined
        ? (rowid ?? fallback.name)
        : this.find("column", key, [...columns, ...(rowid ? [{ name: rowid, isUsable: true }] : [])]).name;
    this.where = call.text("where") || undefined;
    this.isKeyGuessed = key === undefined;
    if (this.where) this.checkCondition();
  }

  private find<Item extends Named>(what: string, name: string, items: readonly Item[]): Item {
    const found = findNamed(what, name, items);
    if (found.isUsable) return found;
    throw new Error(`Cannot read the ${what} ${JSON.stringify(found.name)}: its name is not valid UTF-8.`);
  }

  /** Neither statement is run. `explain` will not do, since libsql aborts on a listing that holds a blob such as x'ff'. */
  private checkCondition(): void {
    const prepare = (sql: string, fault?: string): void => {
      try {
        this.db.connection.prepare(sql);
      } catch (error) {
        throw new WrongCall(`--where is not a valid condition: ${fault ?? (error as Error).message}.`);
      }
    };
    const select = `select 1 ${this.from(this.where)}`;
    prepare(select);
    // A driver may bind NULL to a parameter, and select nothing. SQLite allows none in a view.
    prepare(`create temp view condition as ${select}`, "it has a parameter, so write the value there");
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
    // A name can be only one field, so a column that is its own key is decoded afterwards too.
    const isOwnKey = this.key === this.column;
    if (!isOwnKey && !isPacked(field)) return yield* this.batches<Column>(field, mostRowsOf(field));
    const { onBadRow } = described(field).settings;
    let done = 0;
    for (const batch of isOwnKey || this.hasEncoding ? this.raw() : this.bytes(onBadRow)) {
      const labelOf = (row: number): string =>
        `${rowLabel(done + row, this.key, batch.keys[row])}, field ${this.column}`;
      yield* decodeInParts(batch, field, labelOf);
      done += batch.keys.length;
    }
  }

  decodeBatch({ cells }: Batch<unknown[]>, field: Codec): Column {
    return field.decodeColumn(cells);
  }

  raw(): Generator<Batch<unknown[]>> {
    return this.mayHoldRawText() ? this.bytes() : this.batches<unknown[]>("value");
  }

  /** `onBadRow` is told of a cell that holds no bytes. */
  private *bytes(onBadRow?: CodecOptions["onBadRow"]): Generator<Batch<unknown[]>> {
    for (const { keys, cells } of this.batches<Column>(codec("u8", { guard: false, onBadRow }))) {
      const list = [...cells];
      yield { keys: this.key === this.column ? list : keys, cells: list };
    }
  }

  query(rows: number): () => unknown[] {
    const cell = this.mayHoldRawText() ? `cast(${sqlName(this.column)} as blob)` : sqlName(this.column);
    const order = `order by ${sqlName(this.table.name)}.${sqlName(this.key)}`;
    const statement = this.db.connection.prepare(
      `select ${cell} as cell ${this.from(this.where)} ${order} limit ${rows}`,
    );
    statement.pluck?.();
    return () => statement.all().map(cellIn);
  }

  stored(): StoredColumn | undefined {
    const { db, table, column, key, where } = this;
    return where ? undefined : { open: () => directFile(db.path), table: table.name, column, key };
  }

  /** Without an encoding, TEXT that does not start with `\x` is raw bytes or an error. As a string it would be damaged. */
  private mayHoldRawText(): boolean {
    if (this.hasEncoding) return false;
    const cell = sqlName(this.column);
    const isOther = `typeof(${cell}) = 'text' and ${cell} not glob '\\x*'`;
    return this.db.number(`select max(${isOther}) as n ${this.from(this.where)}`) > 0;
  }

  private from(where: string | undefined): string {
    return `from ${sqlName(this.table.name)}${where ? ` where (${where}\n)` : ""}`;
  }

  /** Long cells may lie together, so their sizes count as well as the average. */
  private batchRows(): number {
    const cell = sqlName(this.column);
    // The `length` of text stops at a NUL.
    const size = `iif(typeof(${cell}) = 'text', length(cast(${cell} as blob)), length(${cell}))`;
    // Computing a row that the condition excludes may fail. Stored cells are measured without it, since it may be slow.
    const sizes = `select ${size} as size ${this.from(this.isStored ? undefined : this.where)}`;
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

  private *batches<Cells>(field: Codec | "value", mostRows = MOST_ROWS): Generator<Batch<Cells>> {
    const { db, table, column, key, where } = this;
    const rows = Math.min(this.batchRows(), mostRows);
    const fields = Object.fromEntries<Codec | "value">([
      [key, "value"],
      [column, field],
    ]);
    for (const batch of readBatches(db.connection, { table: table.name, fields, key, where, rows })) {
      yield { keys: batch[key] as unknown[], cells: batch[column] as Cells };
    }
  }
}
