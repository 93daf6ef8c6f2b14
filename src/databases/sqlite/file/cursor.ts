// A walk over the rows of some leaves, which can stop after any row and go on later.
import { openLeaf, type TreePage } from "./btree.js";
import { damaged } from "./faults.js";
import { RUN_ROWS } from "./memory.js";
import type { MetPages, Pages } from "./pages.js";
import { StoredRow } from "./record.js";
import type { Run } from "./run.js";

/** Gets the rows in order. Those that the kernel takes come in runs, and any other by itself. */
export interface Visitor {
  /** Without one, every row comes by itself. */
  readonly run?: Run | undefined;
  visitRun?(run: Run): void;
  visitRow(row: StoredRow): void;
}

export class Cursor {
  /** The last one visited. */
  rowid: number | bigint | undefined;
  private leaf = 0;
  private cell = 0;
  /** The bytes of this leaf that its cells so far have taken. More than it has would mean that they overlap. */
  private taken = 0;

  constructor(
    private readonly leaves: readonly number[],
    private readonly root: number,
    private readonly met: MetPages,
    private readonly lastColumn: number,
  ) {}

  /** Visits up to `most` more rows, and returns how many. */
  advance(pages: Pages, most: number, visitor: Visitor): number {
    const { run } = visitor;
    const endRun = (): void => {
      if (run?.rows) {
        this.rowid = run.rowidAt(run.rows - 1);
        visitor.visitRun?.(run);
      }
      run?.restart(this.rowid);
    };

    let rows = 0;
    run?.restart(this.rowid);
    while (rows < most && this.leaf < this.leaves.length) {
      const page = this.leaves[this.leaf];
      if (run?.rows === RUN_ROWS) endRun();
      const leaf = openLeaf(pages, page, page === this.root, endRun);
      const wanted = Math.min(leaf.cells - this.cell, most - rows, RUN_ROWS - (run?.rows ?? 0));
      const packed = run ? this.pack(pages, run, leaf, wanted) : 0;
      rows += packed;
      if (packed < wanted) {
        endRun();
        visitor.visitRow(this.nextRow(pages, leaf));
        run?.restart(this.rowid);
        rows++;
      }
      if (this.cell < leaf.cells) continue;
      this.leaf++;
      this.cell = this.taken = 0;
    }
    endRun();
    return rows;
  }

  private pack(pages: Pages, run: Run, leaf: TreePage, most: number): number {
    const { size } = run;
    const count = run.add(leaf, this.cell, most, pages.database.usable - this.taken);
    this.cell += count;
    this.taken += run.size - size;
    return count;
  }

  private nextRow(pages: Pages, leaf: TreePage): StoredRow {
    const row = new StoredRow(pages, this.met, leaf, this.cell++, this.lastColumn);
    if (this.rowid !== undefined && row.rowid <= this.rowid) throw damaged(leaf.page, "has rowids out of order");
    this.rowid = row.rowid;
    this.taken += row.localSize;
    if (this.taken > pages.database.usable) throw damaged(leaf.page, "has cells that overlap");
    return row;
  }
}
