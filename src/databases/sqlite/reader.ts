// Reads a table through a connection.
import { Collector } from "./collector.js";
import { type SqliteDatabase, Statements, wroteWhileReading } from "./driver.js";
import type { SqliteFile } from "./file/sqlite-file.js";
import { readFilter } from "./filter.js";
import { MOST_PAGED_FIELDS, PageQueries } from "./page-queries.js";
import { readPages } from "./pages.js";
import { Progress } from "./progress.js";
import { OPEN_READER, type Reading, type Request, type RowReader } from "./request.js";
import { readRows } from "./rows.js";
import { Scan } from "./scan.js";
import { findSource } from "./source.js";

export function openReader(db: SqliteDatabase | SqliteFile, request: Request): RowReader {
  const file = db as { [OPEN_READER]?: (request: Request) => RowReader } | undefined;
  return file?.[OPEN_READER]?.(request) ?? new TableReader(db as SqliteDatabase, request);
}

class TableReader implements RowReader {
  private readonly sql: Statements;
  private readonly scan: Scan;
  private readonly progress: Progress;
  private pages: PageQueries | undefined;

  constructor(
    db: SqliteDatabase,
    private readonly request: Request,
  ) {
    const { options, fields } = request;
    const filter = readFilter(options);
    this.progress = new Progress(options.onProgress);
    this.sql = new Statements(db);
    try {
      const source = findSource(this.sql, request);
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

  /** It reads from one snapshot. Afterwards the connection holds no lock. */
  read(most: number): Reading {
    const { scan } = this;
    const collector = new Collector(this.request, scan.source, this.progress);
    scan.batches++;
    return this.inSnapshot(() => {
      if (!this.pages?.seeks || !readPages(scan, this.pages, collector, most)) {
        this.pages = undefined;
        readRows(scan, collector, most - collector.rows);
      }
      return collector.finish();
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
