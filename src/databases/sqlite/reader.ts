// The one reader behind readColumn, readTable and readBatches.

import type { TableField } from "../../columns/table.js";
import type { TableColumn } from "../../columns/table-builder.js";
import type { ProgressOptions } from "../../core/types.js";
import { Collector, type SingleColumn } from "./collector.js";
import { type SqliteDatabase, Statements, wroteWhileReading } from "./driver.js";
import { readFilter } from "./filter.js";
import { MOST_PAGED_FIELDS, PageQueries } from "./page-queries.js";
import { readPages } from "./pages.js";
import { Progress } from "./progress.js";
import { readRows } from "./rows.js";
import { Scan } from "./scan.js";
import { findSource } from "./source.js";

/** Which rows to read, and in what order. */
export interface RowOptions extends ProgressOptions {
  /** A table or a view. Names are quoted for you. */
  table: string;
  /** The column that orders the rows. The default is the rowid. */
  key?: string | undefined;
  /** A condition in SQL, used as written. */
  where?: string | undefined;
  /** The values for the placeholders in `where`: a list, a lone value, or named as the driver expects. */
  params?: readonly unknown[] | Readonly<Record<string, unknown>> | string | number | bigint | undefined;
}

export interface Reading {
  readonly rows: number;
  /** One for each field. */
  readonly columns: TableColumn[];
  readonly keys: unknown[];
}

export class TableReader {
  private readonly sql: Statements;
  private readonly scan: Scan;
  private readonly progress: Progress;
  private pages: PageQueries | undefined;

  constructor(
    db: SqliteDatabase,
    options: RowOptions,
    private readonly fields: readonly TableField[],
    private readonly single?: SingleColumn,
  ) {
    const filter = readFilter(options);
    this.progress = new Progress(options.onProgress);
    this.sql = new Statements(db);
    try {
      const names = fields.map(({ name }) => name);
      const source = findSource(this.sql, options.table, options.key, single ? "column" : "A field's name", names);
      this.scan = new Scan(this.sql, source, filter, fields);
      // Pages under a condition need SQLite's own json_each.
      const isPageable = source.pageable && !(filter.where && source.hidesJsonEach);
      const decodedFields = fields.filter(({ decoder }) => decoder).length;
      if (isPageable && decodedFields > 0 && decodedFields <= MOST_PAGED_FIELDS)
        this.pages = new PageQueries(this.scan);
    } finally {
      this.close();
    }
  }

  /** Up to `most` of the rows not yet read, from one snapshot. Afterwards the connection holds no lock. */
  read(most: number): Reading {
    const { scan } = this;
    const collector = new Collector(this.fields, scan.source, this.progress, this.single);
    scan.batches++;
    return this.inSnapshot(() => {
      if (!this.pages?.seeks || !readPages(scan, this.pages, collector, most)) {
        this.pages = undefined;
        readRows(scan, collector, most - collector.rows);
      }
      return { rows: collector.rows, columns: collector.finish(), keys: collector.keys };
    });
  }

  /** Frees the statements. A later `read` prepares them again. */
  close(): void {
    this.sql.close();
  }

  /** A statement that has started keeps its snapshot for the whole connection, inside a transaction or outside one. */
  private inSnapshot<T>(read: () => T): T {
    const changes = (): bigint => this.sql.prepare<{ n: bigint }>("select total_changes() as n").get().n;
    const before = changes();
    // It never ends, even for an empty table or a driver that reads ahead, so the statement stays open.
    const endless = `with recursive endless(n) as (
      select count(*) from (select 1 from ${this.scan.source.table} limit 0) union all select n from endless
    ) select n from endless`;
    return this.sql.prepare(endless).open([], (next) => {
      next();
      const result = read();
      if (changes() !== before) throw wroteWhileReading();
      return result;
    });
  }
}
