// On short rows a driver spends most of its time making one Buffer a row. A page brings many rows in one: for each
// decoded field, its cells joined and a list of their sizes.
import { bytesOf } from "../../core/arrays.js";
import { binaryBytes } from "../../core/binary.js";
import { exactNumber, isTooBig } from "./driver.js";
import type { Scan } from "./scan.js";
import { type Row, Selected } from "./selected.js";

/** Sizes that stand for a NULL, and for a cell that is fetched apart, because it is too long, or may be no blob. */
export const NULL = -1;
const APART = -2;
/** The one kind of text that is decoded without an `encoding`. */
const POSTGRES_HEX = /^\\x[\da-f]*$/i;
const LOWEST_ROWID = -(2n ** 63n);
const HIGHEST_ROWID = 2n ** 63n - 1n;

export type Rowid = number | bigint;

/** Ascending. It is an array, unless it is the guess of `rowidsAfter`. */
export interface Rowids {
  readonly length: number;
  at(place: number): Rowid | undefined;
}

/** One decoded field of a page. */
export interface Part {
  readonly cells: Uint8Array;
  readonly sizes: readonly number[];
  /** The rows whose size is `APART`. */
  readonly apart: Rowids;
}

export interface Page {
  readonly rowids: Rowids;
  readonly parts: readonly Part[];
}

type Query = [sql: string, params: unknown[]];

export class PageQueries {
  /** The places of the decoded fields among all. */
  readonly fields: readonly number[];
  /** With statistics from when a table was tiny, SQLite scans all of it for each page. */
  readonly seeks: boolean;
  private readonly key: string;
  private readonly from: string;
  private readonly joined: string;

  constructor(private readonly scan: Scan) {
    const { sql, source, decoded } = scan;
    const key = source.key.sql;
    this.key = key;
    this.from = `from ${source.table} not indexed where`;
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
    this.seeks = !sql
      .explain(...this.pageQuery([0, 1], 1))
      .some((line) => /^SCAN (?!\(subquery|SUBQUERY)/.test(line) && !line.includes("VIRTUAL TABLE"));
  }

  /** Those of the next `rows` rows of the table. */
  nextRowids(rows: number): Rowids {
    const { scan, key, from } = this;
    if (scan.lastRowid === HIGHEST_ROWID) return [];
    const first = scan.lastRowid === undefined ? LOWEST_ROWID : scan.lastRowid + 1n;
    const list = `select group_concat(k) as list from (select ${key} as k ${from} ${key} >= ? order by 1 limit ?)`;
    return parseRowids(scan.sql.first<{ list: string | null }>(list, first, BigInt(rows)).list ?? "");
  }

  /**
   * The rows that the table has among the next rowids, `asked`. It is `undefined` where SQLite refuses the page, as it
   * does past a lowered length limit, or gives it out of order.
   */
  page(asked: Rowids, longest: number): Page | undefined {
    const [query, params] = this.pageQuery(asked, longest);
    let row: Row;
    try {
      row = this.scan.sql.first<Row>(query, ...params);
    } catch (error) {
      if (isTooBig(error)) return undefined;
      throw error;
    }
    const sizes = this.fields.map((_, part): number[] => JSON.parse(`[${row[`sizes${part}`] ?? ""}]`));
    const rowids = sizes[0].length === asked.length ? asked : this.nextRowids(sizes[0].length);
    // SQL promises no order within group_concat. SQLite walks the rowids up or down, and the first one shows which.
    if (rowids.length > 0 && row.first !== endsOf(rowids)[0]) return undefined;
    return { rowids, parts: sizes.map((list, part) => partOf(row[`cells${part}`], list, rowids, longest)) };
  }

  /** The fields that are not decoded, in the rows of a page. */
  values(fields: readonly number[], { rowids }: Page): Row[] {
    const [query, params] = this.select(fields.map((field) => this.scan.cells[field].sql).join(), rowids);
    return this.scan.sql.prepare<Row>(`${query} order by ${this.key}`).all(...params);
  }

  /** Lends `use` a function that gives, in turn, the cells of a field that its page left out. */
  withCellsApart(
    field: number,
    { rowids }: Page,
    { apart }: Part,
    use: (next: (row: number) => unknown) => void,
  ): void {
    const { sql, cells } = this.scan;
    const exact = cells[field];
    // Where the driver can be left to give text, long blobs are spared the test for it, and text is fetched again.
    const fetchesAgain = exact.takesRawText && !sql.damagesText;
    const cell = fetchesAgain ? new Selected(exact.expression, "cell") : exact;
    const cellAt = (row: number, value: unknown): unknown => {
      if (!fetchesAgain || typeof value !== "string" || POSTGRES_HEX.test(value)) return value;
      const again = `select ${exact.sql} ${this.from} ${this.key} = ?`;
      return exact.valueIn(sql.first<Row>(again, BigInt(rowids.at(row) as Rowid)));
    };
    const [query, params] = apart === rowids ? this.select(cell.sql, rowids) : this.select(cell.sql, apart, true);
    sql
      .prepare<Row>(`${query} order by ${this.key}`)
      .open(params, (next) => use((row) => cellAt(row, cell.valueIn(next() as Row))));
  }

  private pageQuery(rowids: Rowids, longest: number): Query {
    const [query, params] = this.select(this.joined, rowids);
    return [query, [...this.fields.map(() => BigInt(longest)), ...params]];
  }

  /** Where `rowids` may skip rows of the table, they are listed. Their range still bounds the search. */
  private select(columns: string, rowids: Rowids, skips = this.scan.filter.where !== undefined): Query {
    const select = `select ${columns} ${this.from} ${this.key} between ? and ?`;
    if (!skips) return [select, endsOf(rowids)];
    return [`${select} and ${this.key} in (select value from json_each(?))`, [...endsOf(rowids), `[${rowids}]`]];
  }
}

/** If the sizes do not add up to the joined cells, all of them are fetched apart. */
function partOf(joined: unknown, sizes: number[], rowids: Rowids, longest: number): Part {
  const cells = bytesOf(binaryBytes(joined) ?? new Uint8Array(0));
  const apart: Rowid[] = [];
  let total = 0;
  for (let row = 0; row < sizes.length; row++) {
    if (sizes[row] <= longest) total += Math.max(sizes[row], 0);
    else {
      sizes[row] = APART;
      apart.push(rowids.at(row) as Rowid);
    }
  }
  if (total === cells.length && apart.length < sizes.length) return { cells, sizes, apart };
  return { cells: new Uint8Array(0), sizes: sizes.fill(APART), apart: rowids };
}

/** The next `length` rowids, if none is missing. It is `undefined` unless `latest` has none missing either. */
export function rowidsAfter(latest: Rowids, length: number): Rowids | undefined {
  const start = Number(latest.at(-1)) + 1;
  if (start - Number(latest.at(0)) !== latest.length || !Number.isSafeInteger(Math.abs(start) + length + latest.length))
    return undefined;
  return { length, at: (place) => start + (place < 0 ? length + place : place) };
}

export const endsOf = (rowids: Rowids): bigint[] => [0, -1].map((place) => BigInt(rowids.at(place) as Rowid));

function parseRowids(list: string): Rowid[] {
  const numbers: number[] = JSON.parse(`[${list}]`);
  return numbers.every(Number.isSafeInteger) ? numbers : list.split(",").map((digits) => exactNumber(BigInt(digits)));
}
