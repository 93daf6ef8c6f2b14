// A result is allocated once if the sizes of its cells are known first. They are, from a few leaves if those are all alike,
// and else from a first pass over the leaves, which reads no overflow page.
import type { Workspace } from "../../../backends/workspace.js";
import type { Tally } from "../../../columns/extent.js";
import { Cursor } from "./cursor.js";
import { MetPages, type Pages } from "./pages.js";
import { Run } from "./run.js";
import { isBlobType, sizeOfType } from "./values.js";

const SAMPLED_LEAVES = 16;

interface Survey {
  readonly rows: number;
  /** One for each column. */
  readonly tallies: Tally[];
  /** Whether each column's cells are blobs of one size. */
  readonly isEven: boolean;
  readonly firstRowid: number;
  readonly lastRowid: number;
}

/** What these stored columns are expected to hold. A wrong figure costs only a copy. */
export function tallyColumns(
  space: Workspace,
  pages: Pages,
  leaves: readonly number[],
  columns: readonly number[],
): Tally[] | undefined {
  // So few leaves may still have long cells.
  const sampled = leaves.length > 4 * SAMPLED_LEAVES ? extrapolate(space, pages, leaves, columns) : undefined;
  const tallies = sampled ?? survey(space, pages, leaves, columns).tallies;
  const { pageCount, usable } = pages.database;
  return tallies.reduce((sum, { bytes }) => sum + bytes, 0) <= pageCount * usable ? tallies : undefined;
}

/** The whole from a sample, if that has cells of one size and consecutive rowids, and the span of the rowids fits it. */
function extrapolate(
  space: Workspace,
  pages: Pages,
  leaves: readonly number[],
  columns: readonly number[],
): Tally[] | undefined {
  const samples: Survey[] = [];
  const sizesIn = ({ tallies }: Survey): string => `${tallies.map(({ bytes, rows }) => bytes / rows)}`;
  for (let place = 0; place < SAMPLED_LEAVES; place++) {
    const leaf = leaves[Math.round((place * (leaves.length - 1)) / (SAMPLED_LEAVES - 1))];
    const sample = survey(space, pages, [leaf], columns);
    samples.push(sample);
    const isConsecutive = sample.lastRowid - sample.firstRowid + 1 === sample.rows;
    if (!sample.isEven || !isConsecutive || sizesIn(sample) !== sizesIn(samples[0])) return undefined;
  }
  const rows = samples[SAMPLED_LEAVES - 1].lastRowid - samples[0].firstRowid + 1;
  if (rows < 1 || rows > leaves.length * Math.max(...samples.map((sample) => sample.rows))) return undefined;
  return samples[0].tallies.map((tally) => ({ rows, cells: rows, bytes: (tally.bytes / tally.rows) * rows }));
}

function survey(space: Workspace, pages: Pages, leaves: readonly number[], columns: readonly number[]): Survey {
  const { pageCount, usable } = pages.database;
  const lastColumn = Math.max(...columns);
  const counts = columns.map(() => ({ cells: 0, bytes: 0, firstType: 0, isEven: true }));
  let firstRowid: number | undefined;

  function count(place: number, types: ArrayLike<number>, rows: number): void {
    const column = counts[place];
    column.firstType ||= types[0];
    let { cells, bytes, isEven } = column;
    for (let row = 0; row < rows; row++) {
      const type = types[row];
      isEven &&= type === column.firstType && isBlobType(type);
      if (type > 13) {
        cells++;
        bytes += sizeOfType(type);
      }
    }
    Object.assign(column, { cells, bytes, isEven });
  }

  const cursor = new Cursor(leaves, leaves[0], new MetPages(pageCount), lastColumn);
  const rows = cursor.advance(pages, Infinity, {
    run: new Run(space, usable, lastColumn, false),
    visitRun(run) {
      firstRowid ??= Number(run.rowidAt(0));
      for (const [place, column] of columns.entries()) {
        run.pack(column);
        count(place, run.types, run.rows);
      }
    },
    visitRow(row) {
      firstRowid ??= Number(row.rowid);
      for (const [place, column] of columns.entries()) count(place, [row.typeOf(column)], 1);
    },
  });
  return {
    rows,
    tallies: counts.map(({ cells, bytes }) => ({ rows, cells, bytes })),
    isEven: counts.every(({ isEven }) => isEven),
    firstRowid: firstRowid ?? 0,
    lastRowid: Number(cursor.rowid),
  };
}
