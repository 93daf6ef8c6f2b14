// On short rows a driver spends most of its time making one Buffer a row. A page brings many rows in one: for each
// decoded field, its cells joined and a list of their sizes.
import { bytesOf } from "../../core/arrays.js";
import { binaryBytes } from "../../core/binary.js";
import { MAX_COLUMNS, wroteWhileReading } from "./driver.js";
import type { Rowid } from "./rowids.js";
import type { Scan } from "./scan.js";
import type { Row } from "./selected.js";

/** The size that stands for a NULL. */
export const NULL = -1;
/** A page has two columns for each decoded field, and one for its first rowid. */
export const MOST_PAGED_FIELDS = Math.floor((MAX_COLUMNS - 1) / 2);
/** In a plan: a scan of the table, or a search that runs on to one of its ends. */
const UNBOUNDED = /^SCAN (?!#list )|\(rowid[<>]\?\)$/;

/** One decoded field of a page. */
export interface Part {
  readonly cells: Uint8Array;
  readonly sizes: readonly number[];
  /** Where each row starts in `cells`, and the last ends. A cell that is too long to join is not there. */
  readonly offsets: readonly number[];
}

export interface Page {
  readonly rowids: readonly Rowid[];
  /** A field has no part if its cells were not joined, or one of them is no blob. */
  readonly parts: readonly (Part | undefined)[];
}

type Query = [sql: string, params: unknown[]];

export class PageQueries {
  /** The places of the decoded fields among all. */
  readonly fields: readonly number[];
  /** With statistics from when a table was tiny, SQLite scans it for each page. */
  readonly seeks: boolean;
  private readonly key: string;
  private readonly joined: string;

  constructor(private readonly scan: Scan) {
    const { sql, source, decoded } = scan;
    const key = source.key.sql;
    this.key = key;
    this.fields = decoded.flatMap((isDecoded, field) => (isDecoded ? field : []));
    // Only a blob sorts at or after an empty one, and asking that is quicker than `typeof`. Any other cell is joined as
    // one byte more than its length, so that the sizes do not add up. The cast to text saves group_concat a copy.
    const parts = this.fields.map((field, part) => {
      const column = source.columns[field].sql;
      const blob = `iif(${column} >= x'' collate binary, cast(${column} as text), zeroblob(length(${column}) + 1))`;
      return `cast(group_concat(${blob}, '') filter (where length(${column}) <= ?) as blob) as cells${part},
        group_concat(ifnull(length(${column}), ${NULL})) as sizes${part}`;
    });
    this.joined = `${parts}, ${key} as first`;
    const plan = (rowids: Rowid[]): string[] => sql.explain(...this.pageQuery(rowids, 1));
    this.seeks = ![...plan([0, 1]), ...(scan.filter.where ? plan([0, 2]) : [])].some((line) => UNBOUNDED.test(line));
  }

  /** These rows, or `undefined` if they fail a check. */
  page(rowids: readonly Rowid[], longest: number): Page | undefined {
    const [query, params] = this.pageQuery(rowids, longest);
    const row = this.scan.sql.first<Row>(query, ...params);
    const sizes = this.fields.map((_, part): number[] => JSON.parse(`[${row[`sizes${part}`] ?? ""}]`));
    // SQL promises no order within group_concat. SQLite walks the rowids up or down, and takes a column that is not
    // aggregated from the row that it meets first.
    if (sizes[0].length !== rowids.length || row.first !== BigInt(rowids[0])) return undefined;
    return { rowids, parts: sizes.map((list, part) => partOf(row[`cells${part}`], list, longest)) };
  }

  /** The fields that are not decoded, in the rows of a page. */
  values(fields: readonly number[], { rowids }: Page): Row[] {
    const [query, params] = this.select(fields.map((field) => this.scan.cells[field].sql).join(), rowids);
    return this.scan.sql.prepare<Row>(`${query} order by ${this.key}`).all(...params);
  }

  /** Fetches a field's cells one by one, since they may be of any size. */
  eachCell(field: number, { rowids }: Page, use: (cell: unknown) => void): void {
    const cell = this.scan.cells[field];
    const [query, params] = this.select(cell.sql, rowids);
    this.scan.sql.prepare<Row>(`${query} order by ${this.key}`).open(params, (next) => {
      for (let row = 0; row < rowids.length; row++) use(cell.valueIn(stillThere(next())));
    });
  }

  cellAt(field: number, rowid: Rowid): unknown {
    const cell = this.scan.cells[field];
    const [query, params] = this.select(cell.sql, [rowid]);
    return cell.valueIn(stillThere(this.scan.sql.first<Row>(query, ...params)));
  }

  private pageQuery(rowids: readonly Rowid[], longest: number): Query {
    const [query, params] = this.select(this.joined, rowids);
    return [query, [...this.fields.map(() => BigInt(longest)), ...params]];
  }

  private select(columns: string, rowids: readonly Rowid[]): Query {
    const { source, filter } = this.scan;
    const table = `${source.table} not indexed where ${this.key}`;
    const [first, last] = [BigInt(rowids[0]), BigInt(rowids[rowids.length - 1])];
    if (!filter.where || last - first < rowids.length)
      return [`select ${columns} from ${table} between ? and ?`, [first, last]];
    // A cross join takes the rows in the order of the list.
    return [`select ${columns} from json_each(?) as "#list" cross join ${table} = "#list".value`, [`[${rowids}]`]];
  }
}

/** Within a snapshot, a row of a page is gone only if one of the caller's functions deleted it. */
function stillThere(row: Row | undefined): Row {
  if (!row) throw wroteWhileReading();
  return row;
}

function partOf(joined: unknown, sizes: number[], longest: number): Part | undefined {
  const cells = bytesOf(binaryBytes(joined) ?? new Uint8Array(0));
  const offsets = [0];
  for (let row = 0; row < sizes.length; row++)
    offsets.push(offsets[row] + (sizes[row] === NULL || sizes[row] > longest ? 0 : sizes[row]));
  return offsets[sizes.length] === cells.length ? { cells, sizes, offsets } : undefined;
}
