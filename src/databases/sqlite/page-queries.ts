// On short rows a driver spends most of its time making one Buffer a row. A page brings many rows in one: for each
// decoded field, its cells joined and a list of their sizes.
import { bytesOf } from "../../core/arrays.js";
import { binaryBytes } from "../../core/binary.js";
import { exactNumber, isTooBig } from "./driver.js";
import type { Scan } from "./scan.js";
import { type Row, Selected } from "./selected.js";

/** Sizes that stand for a NULL, and for a cell that is fetched apart, because it is too long, or is no blob. */
export const NULL = -1;
export const APART = -2;
/** The one kind of text that is decoded without an `encoding`. */
const POSTGRES_HEX = /^\\x[\da-f]*$/i;
const LOWEST_ROWID = -(2n ** 63n);
const HIGHEST_ROWID = 2n ** 63n - 1n;

export type Rowid = number | bigint;

/** Ascending. It is an array unless none is missing. */
export interface Rowids {
  readonly length: number;
  at(place: number): Rowid | undefined;
}

export interface Page {
  readonly rowids: Rowids;
  /** One for each decoded field. */
  readonly parts: readonly { readonly cells: Uint8Array; readonly sizes: readonly number[] }[];
  /** The most bytes of a joined cell. */
  readonly longest: number;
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
  private readonly plain: string;

  constructor(private readonly scan: Scan) {
    const { sql, source, decoded } = scan;
    const key = source.key.sql;
    this.key = key;
    this.from = `from ${source.table} not indexed where`;
    this.fields = decoded.flatMap((isDecoded, field) => (isDecoded ? field : []));
    const columns = this.fields.map((field) => source.columns[field].sql);
    // Only a blob sorts at or after an empty one, and asking that is quicker than `typeof`.
    const fits = columns.map((column) => `length(${column}) <= ? and ${column} >= x'' collate binary`);
    const parts = columns.map(
      (column, part) => `cast(group_concat(${column}, '') filter (where ${fits[part]}) as blob) as cells${part},
        group_concat(case when ${fits[part]} then length(${column})
          when typeof(${column}) = 'null' then ${NULL} else ${APART} end) as sizes${part}`,
    );
    this.joined = `${parts}, group_concat(${key}) filter (where ${key} = ? or ${key} = ?) as ends`;
    const plainParts = columns.map(
      (column, part) =>
        `cast(group_concat(${column}, '') as blob) as cells${part}, group_concat(length(${column})) as sizes${part}`,
    );
    this.plain = `select ${plainParts}, ${key} as first ${this.from} ${key} between ? and ? and ${fits.join(" and ")}`;
    this.seeks = !sql
      .explain(...this.pageQuery([0, 1], 1))
      .some((line) => /^SCAN (?!\(subquery|SUBQUERY)/.test(line) && !line.includes("VIRTUAL TABLE"));
  }

  /** Those of the next `rows` rows of the table. Where none is missing, counting them is enough. */
  nextRowids(rows: number): Rowids {
    const { scan, key, from } = this;
    if (scan.lastRowid === HIGHEST_ROWID) return [];
    const first = scan.lastRowid === undefined ? LOWEST_ROWID : scan.lastRowid + 1n;
    const start = Number(first);
    if (Number.isSafeInteger(Math.abs(start) + rows)) {
      const count = `select count(*) as n ${from} ${key} between ? and ?`;
      const { n } = scan.sql.first<{ n: bigint }>(count, first, first + BigInt(rows - 1));
      if (Number(n) === rows) return rowidsFrom(start, rows);
    }
    const list = `select group_concat(k) as list from (select ${key} as k ${from} ${key} >= ? order by 1 limit ?)`;
    return parseRowids(scan.sql.first<{ list: string | null }>(list, first, BigInt(rows)).list ?? "");
  }

  /** `undefined` where SQLite refuses the page, as it does past a lowered length limit, or where it fails a check. */
  page(rowids: Rowids, longest: number): Page | undefined {
    // SQL promises no order within group_concat. SQLite walks the rowids up or down, and the two ends show which.
    const ascends = ({ ends }: Row): boolean => ends === `${[...new Set(endsOf(rowids))]}`;
    return this.fetch(this.pageQuery(rowids, longest), rowids, longest, ascends);
  }

  /**
   * The next `rows` rows, where no rowid is missing and every cell is a short blob, as in `latest`. Nothing then needs
   * counting first, and each cell is tested once. Any other row is left out, so that the page falls short.
   */
  plainPageAfter(latest: Page, rows: number, longest: number): Page | undefined {
    const start = Number(latest.rowids.at(-1)) + 1;
    const hasGaps = start - Number(latest.rowids.at(0)) !== latest.rowids.length;
    const hasOthers = latest.parts.some(({ sizes }) => sizes.includes(NULL) || sizes.includes(APART));
    if (hasGaps || hasOthers || !Number.isSafeInteger(Math.abs(start) + rows)) return undefined;
    const rowids = rowidsFrom(start, Math.min(rows, this.highestRowid() - start + 1));
    if (rowids.length <= 0) return undefined;
    const params = [...endsOf(rowids), ...this.fields.map(() => BigInt(longest))];
    return this.fetch([this.plain, params], rowids, longest, ({ first }) => first === BigInt(start));
  }

  /** It is rounded past 2^53. */
  highestRowid(): number {
    const { sql, source } = this.scan;
    return Number(sql.first<{ last: bigint }>(`select max(${this.key}) as last from ${source.table}`).last);
  }

  private fetch(
    [query, params]: Query,
    rowids: Rowids,
    longest: number,
    ascends: (row: Row) => boolean,
  ): Page | undefined {
    let row: Row;
    try {
      row = this.scan.sql.first<Row>(query, ...params);
    } catch (error) {
      if (isTooBig(error)) return undefined;
      throw error;
    }
    const parts = this.fields.map((_, part) => ({
      cells: bytesOf(binaryBytes(row[`cells${part}`]) ?? new Uint8Array(0)),
      sizes: JSON.parse(`[${row[`sizes${part}`] ?? ""}]`) as number[],
    }));
    const isWhole = parts.every(({ cells, sizes }) => sizes.length === rowids.length && total(sizes) === cells.length);
    return ascends(row) && isWhole ? { rowids, parts, longest } : undefined;
  }

  /** The fields that are not decoded, in the rows of a page. */
  values(fields: readonly number[], { rowids }: Page): Row[] {
    const [query, params] = this.select(fields.map((field) => this.scan.cells[field].sql).join(), rowids);
    return this.scan.sql.prepare<Row>(`${query} order by ${this.key}`).all(...params);
  }

  /** Lends `use` a function that gives, in turn, the cells of a field that its page left out. */
  withCellsApart(field: number, { rowids, longest }: Page, use: (next: (row: number) => unknown) => void): void {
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
    const [query, params] = this.select(cell.sql, rowids);
    const isApart = `length(${cell.expression}) > ? or typeof(${cell.expression}) not in ('blob', 'null')`;
    sql
      .prepare<Row>(`${query} and (${isApart}) order by ${this.key}`)
      .open([...params, BigInt(longest)], (next) => use((row) => cellAt(row, cell.valueIn(next() as Row))));
  }

  private pageQuery(rowids: Rowids, longest: number): Query {
    const [query, params] = this.select(this.joined, rowids);
    return [query, [...Array(2 * this.fields.length).fill(BigInt(longest)), ...endsOf(rowids), ...params]];
  }

  private select(columns: string, rowids: Rowids): Query {
    const select = `select ${columns} ${this.from} ${this.key}`;
    if (this.scan.filter.where) return [`${select} in (select value from json_each(?))`, [`[${rowids}]`]];
    return [`${select} between ? and ?`, endsOf(rowids)];
  }
}

function rowidsFrom(start: number, length: number): Rowids {
  return { length, at: (place) => start + (place < 0 ? length + place : place) };
}

export const endsOf = (rowids: Rowids): bigint[] => [0, -1].map((place) => BigInt(rowids.at(place) as Rowid));

function total(sizes: readonly number[]): number {
  let sum = 0;
  for (let row = 0; row < sizes.length; row++) sum += Math.max(sizes[row], 0);
  return sum;
}

function parseRowids(list: string): Rowid[] {
  const numbers: number[] = JSON.parse(`[${list}]`);
  return numbers.every(Number.isSafeInteger) ? numbers : list.split(",").map((digits) => exactNumber(BigInt(digits)));
}
