// Reads the fields of one table of a file into a `Collector`, as the reader on a connection does.
import { ABSENT } from "../../../backends/kernels.js";
import type { Workspace } from "../../../backends/workspace.js";
import { unfilledBytes, viewOf } from "../../../core/arrays.js";
import { type Charset, readLoosely } from "../../../core/unicode.js";
import { Collector } from "../collector.js";
import { quote } from "../driver.js";
import { readFilter } from "../filter.js";
import { findName, rowidNames, type Selection, selectColumns } from "../names.js";
import { Progress } from "../progress.js";
import { takesRawText, textOrBytes } from "../raw-text.js";
import type { Reading, Request, RowReader } from "../request.js";
import { leavesOf } from "./btree.js";
import type { FileColumn, FileTable } from "./catalog.js";
import { Cursor } from "./cursor.js";
import type { Database } from "./database.js";
import { needsDriver } from "./faults.js";
import { PACKED, PACKED_BYTES, withMemory } from "./memory.js";
import { MetPages, Pages } from "./pages.js";
import type { StoredRow } from "./record.js";
import { Run } from "./run.js";
import { tallyColumns } from "./sizing.js";
import { isBlobType, numberAt, sizeOfType } from "./values.js";

/** The kernel reads a row's header once for each field. Past this many, it is quicker to read each row by itself. */
const MOST_PACKED_FIELDS = 64;
const ROWID = { affinity: "integer", isStored: true, isRowid: true, isUsable: true, fallback: undefined } as const;

interface Field {
  readonly column: FileColumn;
  /** Its place in a record, or `undefined` for the rowid. */
  readonly place: number | undefined;
  readonly isDecoded: boolean;
  readonly takesRawText: boolean;
  readonly encoding: Charset;
}

export class FileTableReader implements RowReader {
  private readonly root: number;
  private readonly selection: Selection<FileColumn>;
  private readonly fields: readonly Field[];
  /** The places that the fields have in a record, ascending. */
  private readonly places: readonly number[];
  private readonly progress: Progress;
  private cursor: Cursor | undefined;
  /** For a row that is read by itself: where each column's copy starts, and room for those too long for the workspace. */
  private readonly starts: number[] = [];
  private longCells: Uint8Array = new Uint8Array(0);

  constructor(
    private readonly database: Database,
    tables: readonly FileTable[],
    private readonly request: Request,
  ) {
    const { options, fields } = request;
    if (readFilter(options).where) throw needsDriver("The option where is SQL");
    if (request.single?.into) database.checkApartFrom(request.single.into);
    this.progress = new Progress(options.onProgress);
    const table = findName("table", options.table, tables);
    if (table.obstacle) throw needsDriver(table.obstacle);
    this.root = table.root;
    const rowids = rowidNames({ hasRowid: true }, table.columns).map((name) => ({ ...ROWID, name }));
    this.selection = selectColumns(request, table, table.columns, rowids);
    const { key, columns } = this.selection;
    if (!key.isRowid) throw needsDriver(`The key ${quote(key.name)} is not the rowid, by which the file is ordered`);

    const stored = table.columns.filter(({ isStored }) => isStored);
    this.fields = columns.map((column, field) => {
      if (!column.isStored) throw needsDriver(`${quote(column.name)} is a generated column that is not stored`);
      const { decoder } = fields[field];
      return {
        column,
        place: column.isRowid ? undefined : stored.indexOf(column),
        isDecoded: decoder !== undefined,
        takesRawText: takesRawText(decoder, database.encoding),
        encoding: database.encoding,
      };
    });
    this.places = [...new Set(this.fields.flatMap(({ place }) => place ?? []))].sort((a, b) => a - b);
  }

  read(most: number): Reading {
    try {
      return withMemory(this.request.backend, (space) => this.collect(space, most));
    } finally {
      // A change may also be why the read failed.
      this.database.checkUnchanged();
    }
  }

  close(): void {}

  private collect(space: Workspace, most: number): Reading {
    const { database, fields, request, root } = this;
    const collector = new Collector(request, this.selection, this.progress);
    const pages = new Pages(database, space.bytes);
    const lastColumn = this.places.at(-1) ?? 0;
    const packs = fields.length <= MOST_PACKED_FIELDS;
    if (!this.cursor) {
      const met = new MetPages(database.pageCount);
      const leaves = leavesOf(pages, root, met);
      this.cursor = new Cursor(leaves, root, met, lastColumn);
      const sized = fields.flatMap(({ place }, field) =>
        place !== undefined && collector.canExpect(field) ? { field, place } : [],
      );
      const places = sized.map(({ place }) => place);
      const tallies =
        most === Infinity && packs && sized.length > 0 ? tallyColumns(space, pages, leaves, places) : undefined;
      for (const [at, tally] of tallies?.entries() ?? []) collector.expect(sized[at].field, tally);
    }
    this.cursor.advance(pages, most, {
      run: packs ? new Run(space, database.usable, lastColumn, true) : undefined,
      visitRun: (run) => this.addRun(collector, run),
      visitRow: (row) => this.addRow(collector, row, pages),
    });
    return collector.finish();
  }

  private addRun(collector: Collector, run: Run): void {
    const { rows, types, offsets, cells } = run;
    collector.addRowids(rows, run);
    collector.table.eachField((index) => {
      const field = this.fields[index];
      if (field.place === undefined) {
        for (let row = 0; row < rows; row++) collector.addCell(index, run.rowidAt(row));
        return;
      }
      run.pack(field.place);
      for (let row = 0, blobsEnd = 0; row < rows; row++) {
        if (field.isDecoded) {
          for (blobsEnd = Math.max(blobsEnd, row); blobsEnd < rows && isBlobType(types[blobsEnd]); ) blobsEnd++;
          row = collector.addJoined(index, cells, offsets, row, blobsEnd);
        }
        if (row < rows) collector.addCell(index, cellOf(field, types[row], cells, offsets[row]));
      }
    });
    collector.endRows();
  }

  private addRow(collector: Collector, row: StoredRow, { bytes }: Pages): void {
    const { places, starts } = this;
    let size = 0;
    for (const place of places) size += sizeOfType(row.typeOf(place));
    const fits = size <= PACKED_BYTES;
    if (!fits && size > this.longCells.length) this.longCells = unfilledBytes(size);
    const cells = fits ? bytes : this.longCells;
    let end = fits ? PACKED : 0;
    for (const place of places) {
      starts[place] = end;
      end = row.copyColumn(place, cells, end);
    }
    collector.addKey(row.rowid);
    collector.table.eachField((index) => {
      const field = this.fields[index];
      const { place } = field;
      collector.addCell(
        index,
        place === undefined ? row.rowid : cellOf(field, row.typeOf(place), cells, starts[place]),
      );
    });
    collector.endRows();
  }
}

/** What a driver gives for a value of this serial type, whose bytes start at `at`. */
function cellOf(field: Field, type: number, bytes: Uint8Array, at: number): unknown {
  const stored =
    type === ABSENT
      ? field.column.fallback
      : type < 12
        ? numberAt(type, bytes, at)
        : viewOf(bytes, at, at + sizeOfType(type));
  if (stored === undefined)
    throw needsDriver(
      `Some rows are older than the column ${quote(field.column.name)}, whose default only SQLite can work out`,
    );
  // A REAL column stores a whole float as an integer.
  if (typeof stored === "bigint" && field.column.affinity === "real") return Number(stored);
  if (!(stored instanceof Uint8Array)) return stored;
  if (type !== ABSENT && !isBlobType(type))
    return field.takesRawText ? textOrBytes(stored) : readLoosely(stored, field.encoding);
  return field.isDecoded ? stored : new Uint8Array(stored);
}
