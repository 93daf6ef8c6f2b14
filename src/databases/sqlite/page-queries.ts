// On short rows a driver spends most of its time making one Buffer a row. A page brings many rows in one: for each
// decoded field, its cells joined and a list of their sizes, with one list of the rowids.
import { bytesOf } from "../../core/arrays.js";
import { binaryBytes } from "../../core/binary.js";
import { exactNumber, type Statement } from "./driver.js";
import type { Scan } from "./scan.js";
import type { Row } from "./selected.js";

/** Sizes that stand for a NULL, and for a cell that is no blob. */
export const NULL = -1;
const OTHER = -2;

const LOWEST_ROWID = -(2n ** 63n);
const HIGHEST_ROWID = 2n ** 63n - 1n;

export type Rowid = number | bigint;

export interface Page {
  readonly rowids: readonly Rowid[];
  /** One for each decoded field. */
  readonly parts: readonly { readonly cells: Uint8Array; readonly sizes: readonly number[] }[];
  /** A longer cell is not in the page, and is fetched alone. */
  readonly longest: number;
}

/** Each method gives `undefined` where SQLite refuses the page, as it does past a lowered length limit, or where the page fails a check. */
export class PageQueries {
  /** The places of the decoded fields among all. */
  readonly fields: readonly number[];
  private readonly listed: string;
  private readonly ranged: string;
  private readonly even: string;
  /** With statistics from when a table was tiny, SQLite scans all of it for each page. */
  readonly seeks: boolean;

  constructor(private readonly scan: Scan) {
    const { sql, source, decoded, filter } = scan;
    const key = source.key.sql;
    const table = `${source.table} not indexed`;
    this.fields = decoded.flatMap((isDecoded, field) => (isDecoded ? field : []));
    const columns = this.fields.map((field) => source.columns[field].sql);
    const joined = (column: string, part: number, only = ""): string =>
      `cast(group_concat(${column}, '') ${only} as blob) as cells${part}`;
    const parts = columns.map(
      (
        column,
        part,
      ) => `${joined(column, part, `filter (where typeof(${column}) = 'blob' and length(${column}) <= ?)`)},
      group_concat(case typeof(${column}) when 'blob' then length(${column}) when 'null' then ${NULL} else ${OTHER} end) as sizes${part}`,
    );
    const select = `select ${parts.join(", ")}, group_concat(${key}) as rowids from ${table} where ${key}`;
    const last = `select ${key} from ${table} where ${key} >= ? order by 1 limit 1 offset ?`;
    this.listed = `${select} in (select value from json_each(?))`;
    this.ranged = `${select} between ? and coalesce((${last}), ${HIGHEST_ROWID})`;
    // Only a blob sorts at or after an empty one, and asking that is quicker than `typeof`.
    const alike = columns.map((column) => `length(${column}) = ? and ${column} >= x''`).join(" and ");
    this.even = `select ${columns.map((column, part) => joined(column, part)).join(", ")} from ${table} where ${key} between ? and ? and ${alike}`;

    const sizes = columns.map(() => 1n);
    const plans = [
      filter.where ? sql.explain(this.listed, [...sizes, "[]"]) : sql.explain(this.ranged, [...sizes, 0n, 0n, 1n]),
      sql.explain(this.even, [0n, 1n, ...sizes]),
      sql.explain(`select 1 from ${table} where ${key} = ?`, [0n]),
    ];
    this.seeks = !plans
      .flat()
      .some((line) => /^SCAN (?!\(subquery|SUBQUERY)/.test(line) && !line.includes("VIRTUAL TABLE"));
  }

  /** The next `rows` rows of the table. */
  next(rows: number, longest: number): Page | undefined {
    const { lastRowid } = this.scan;
    if (lastRowid === HIGHEST_ROWID) return { rowids: [], parts: [], longest };
    const first = lastRowid === undefined ? LOWEST_ROWID : lastRowid + 1n;
    return this.page(this.ranged, longest, [first, first, BigInt(rows - 1)]);
  }

  withRowids(rowids: readonly Rowid[], longest: number): Page | undefined {
    return this.page(this.listed, longest, [`[${rowids}]`]);
  }

  /**
   * The next `rows` rows, if no rowid among them is missing and their cells have the sizes of those in `like`. The
   * lists are then known, which saves half the work. `like` has shown that such a query reads in ascending order.
   */
  nextEven(rows: number, like: Page): Page | undefined {
    const first = Number(this.scan.lastRowid) + 1;
    if (!Number.isSafeInteger(first - 1) || !Number.isSafeInteger(first + rows)) return undefined;
    const sizes = like.parts.map(({ sizes }) => sizes[0]);
    const row = this.fetch(this.even, [first, first + rows - 1, ...sizes].map(BigInt));
    const parts =
      row && sizes.map((size, part) => ({ cells: cellsIn(row, part), sizes: Array<number>(rows).fill(size) }));
    if (!parts?.every(({ cells }, part) => cells.length === rows * sizes[part])) return undefined;
    const rowids = Array<number>(rows);
    for (let place = 0; place < rows; place++) rowids[place] = first + place;
    return { rowids, parts, longest: like.longest };
  }

  /** The fields that are not decoded, in the rows of a page. */
  values(fields: readonly number[], rowids: readonly Rowid[]): Row[] {
    const { sql, source, cells, filter } = this.scan;
    const select = `select ${fields.map((field) => cells[field].sql).join(", ")} from ${source.table} not indexed where ${source.key.sql}`;
    const order = `order by ${source.key.sql}`;
    if (filter.where)
      return sql.prepare<Row>(`${select} in (select value from json_each(?)) ${order}`).all(`[${rowids}]`);
    return sql
      .prepare<Row>(`${select} between ? and ? ${order}`)
      .all(BigInt(rowids[0]), BigInt(rowids[rowids.length - 1]));
  }

  single(field: number): Statement<Row> {
    const { sql, source, cells } = this.scan;
    return sql.prepare(`select ${cells[field].sql} from ${source.table} where ${source.key.sql} = ?`);
  }

  private page(query: string, longest: number, params: unknown[]): Page | undefined {
    const row = this.fetch(query, [...this.fields.map(() => BigInt(longest)), ...params]);
    if (!row) return undefined;
    const rowids = parseRowids((row.rowids ?? "") as string);
    const parts = this.fields.map((_, part) => ({
      cells: cellsIn(row, part),
      sizes: JSON.parse(`[${row[`sizes${part}`] ?? ""}]`) as number[],
    }));
    // SQL promises no order within group_concat, so it is checked.
    const ascending = rowids.every((rowid, place) => place === 0 || rowid > rowids[place - 1]);
    const sizeIn = (sizes: number[]): number =>
      sizes.reduce((sum, size) => (size > 0 && size <= longest ? sum + size : sum), 0);
    return ascending && parts.every(({ cells, sizes }) => sizeIn(sizes) === cells.length)
      ? { rowids, parts, longest }
      : undefined;
  }

  private fetch(query: string, params: unknown[]): Row | undefined {
    try {
      return this.scan.sql.first<Row>(query, ...params);
    } catch (error) {
      if (/too big/i.test((error as Error)?.message)) return undefined;
      throw error;
    }
  }
}

function cellsIn(row: Row, part: number): Uint8Array {
  return bytesOf(binaryBytes(row[`cells${part}`]) ?? new Uint8Array(0));
}

function parseRowids(list: string): Rowid[] {
  const numbers: number[] = JSON.parse(`[${list}]`);
  return numbers.every(Number.isSafeInteger) ? numbers : list.split(",").map((digits) => exactNumber(BigInt(digits)));
}
