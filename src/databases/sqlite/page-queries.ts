// On short rows a driver spends most of its time making one Buffer a row. A page brings many rows in one: for each
// decoded field, its cells joined and a list of their sizes.
import { bytesOf } from "../../core/arrays.js";
import { binaryBytes } from "../../core/binary.js";
import { exactNumber } from "./driver.js";
import type { Scan } from "./scan.js";
import type { Row } from "./selected.js";

/** The size that stands for a NULL. */
export const NULL = -1;
const LOWEST_ROWID = -(2n ** 63n);
const HIGHEST_ROWID = 2n ** 63n - 1n;
/** In a plan: a scan of the table, or a search that runs on to one of its ends. */
const UNBOUNDED = /^SCAN (?!json_each )|\(rowid[<>]\?\)$/;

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
  /** Where each row starts in `cells`, and the last ends. A cell that is too long to join is not there. */
  readonly offsets: readonly number[];
}

export interface Page {
  readonly rowids: Rowids;
  /** A field has no part if one of its cells is no blob. */
  readonly parts: readonly (Part | undefined)[];
}

type Query = [sql: string, params: unknown[]];

export class PageQueries {
  /** The places of the decoded fields among all. */
  readonly fields: readonly number[];
  /** With statistics from when a table was tiny, SQLite scans it for each page. */
  readonly seeks: boolean;
  private readonly key: string;
  private readonly from: string;
  private readonly joined: string;

  constructor(private readonly scan: Scan) {
    const { sql, source, decoded } = scan;
    const key = source.key.sql;
    this.key = key;
    this.from = `from ${source.table} not indexed where ${key}`;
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
    this.seeks = !sql.explain(...this.pageQuery([0, 1], 1)).some((line) => UNBOUNDED.test(line));
  }

  /** Those of the next `rows` rows of the table. */
  nextRowids(rows: number): Rowid[] {
    const { scan, key, from } = this;
    if (scan.lastRowid === HIGHEST_ROWID) return [];
    const first = scan.lastRowid === undefined ? LOWEST_ROWID : scan.lastRowid + 1n;
    const list = `select group_concat(k) as list from (select ${key} as k ${from} >= ? order by 1 limit ?)`;
    return parseRowids(scan.sql.first<{ list: string | null }>(list, first, BigInt(rows)).list ?? "");
  }

  /** The next rows, or `undefined` if they fail a check. Only if `asked` is a guess may the page have fewer. */
  page(asked: Rowids, longest: number): Page | undefined {
    const [query, params] = this.pageQuery(asked, longest);
    const row = this.scan.sql.first<Row>(query, ...params);
    const sizes = this.fields.map((_, part): number[] => JSON.parse(`[${row[`sizes${part}`] ?? ""}]`));
    const { length } = sizes[0];
    const rowids = length < asked.length && !Array.isArray(asked) ? this.nextRowids(length) : asked;
    // SQL promises no order within group_concat. SQLite walks the rowids up or down, and takes a column that is not
    // aggregated from the row that it meets first.
    if (length !== rowids.length || (length > 0 && row.first !== endsOf(rowids)[0])) return undefined;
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
      for (let row = 0; row < rowids.length; row++) use(cell.valueIn(next() as Row));
    });
  }

  cellAt(field: number, rowid: Rowid): unknown {
    const cell = this.scan.cells[field];
    return cell.valueIn(this.scan.sql.first<Row>(`select ${cell.sql} ${this.from} = ?`, BigInt(rowid)));
  }

  private pageQuery(rowids: Rowids, longest: number): Query {
    const [query, params] = this.select(this.joined, rowids);
    return [query, [...this.fields.map(() => BigInt(longest)), ...params]];
  }

  private select(columns: string, rowids: Rowids): Query {
    const select = `select ${columns} ${this.from}`;
    if (this.scan.filter.where) return [`${select} in (select value from json_each(?))`, [`[${rowids}]`]];
    return [`${select} between ? and ?`, endsOf(rowids)];
  }
}

function partOf(joined: unknown, sizes: number[], longest: number): Part | undefined {
  const cells = bytesOf(binaryBytes(joined) ?? new Uint8Array(0));
  const offsets = [0];
  for (let row = 0; row < sizes.length; row++)
    offsets.push(offsets[row] + (sizes[row] === NULL || sizes[row] > longest ? 0 : sizes[row]));
  return offsets[sizes.length] === cells.length ? { cells, sizes, offsets } : undefined;
}

/** A guess at the next `length` rowids, where `latest` has none missing. */
export function rowidsAfter(latest: Rowids, length: number): Rowids | undefined {
  const start = Number(latest.at(-1)) + 1;
  const isExact = Number.isSafeInteger(Math.abs(start) + length + latest.length);
  if (!isExact || start - Number(latest.at(0)) !== latest.length) return undefined;
  return { length, at: (place) => start + (place < 0 ? length + place : place) };
}

export const endsOf = (rowids: Rowids): bigint[] => [0, -1].map((place) => BigInt(rowids.at(place) as Rowid));

function parseRowids(list: string): Rowid[] {
  const numbers: number[] = JSON.parse(`[${list}]`);
  return numbers.every(Number.isSafeInteger) ? numbers : list.split(",").map((digits) => exactNumber(BigInt(digits)));
}
