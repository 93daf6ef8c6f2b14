// Rows of leaves that are in memory together. The kernel packs one of their columns at a time.
import { leafKernels } from "../../../backends/js/leaf.js";
import type { Kernels } from "../../../backends/kernels.js";
import type { Workspace } from "../../../backends/workspace.js";
import { exactNumber } from "../driver.js";
import type { TreePage } from "./btree.js";
import { damaged } from "./faults.js";
import { OFFSETS, PACKED, PACKED_BYTES, ROWIDS, RUN_ROWS, TYPES } from "./memory.js";

interface Stretch {
  readonly leaf: TreePage;
  readonly first: number;
  readonly count: number;
}

const LOWEST_ROWID = -(2n ** 63n);

export class Run {
  rows = 0;
  /** For the column that was packed last: each row's serial type, and where its bytes lie in `cells`. */
  readonly types: Int32Array;
  readonly offsets: Int32Array;
  readonly cells: Uint8Array;
  /** Two words for each, the low one first, starting with the rowid before the run. */
  private readonly rowids: Int32Array;
  private stretches: Stretch[] = [];
  private readonly kernels: Pick<Kernels, "packLeaf">;
  private holdsLastColumn = true;

  /** If the last wanted column of a row is in its leaf, so are all the others. Without `copies`, only types are read. */
  constructor(
    space: Workspace,
    private readonly usable: number,
    private readonly lastColumn: number,
    private readonly copies: boolean,
  ) {
    this.kernels = space.kernels(leafKernels);
    this.types = new Int32Array(space.buffer, TYPES, RUN_ROWS);
    this.offsets = new Int32Array(space.buffer, OFFSETS, RUN_ROWS + 1);
    this.cells = new Uint8Array(space.buffer, PACKED, PACKED_BYTES);
    this.rowids = new Int32Array(space.buffer, ROWIDS - 8, 2 * RUN_ROWS + 2);
    this.offsets[0] = 0;
  }

  /** The size of the last column's cells. */
  get size(): number {
    return this.offsets[this.rows];
  }

  /** Empties the run. Its rows must come after `previous`. */
  restart(previous: number | bigint = LOWEST_ROWID): void {
    const isExact = typeof previous === "number";
    this.rowids[0] = isExact ? previous : Number(BigInt.asIntN(32, previous));
    this.rowids[1] = isExact ? Math.floor(previous / 2 ** 32) : Number(previous >> 32n);
    if (this.rows > 0) this.stretches = [];
    this.rows = 0;
    this.holdsLastColumn = true;
  }

  /** Takes up to `most` cells of a leaf, whose last columns may fill `room` bytes. Returns how many the kernel took. */
  add(leaf: TreePage, first: number, most: number, room: number): number {
    const count = this.packStretch(leaf, first, most, this.lastColumn, this.rows, room);
    if (count > 0) this.stretches.push({ leaf, first, count });
    this.rows += count;
    return count;
  }

  /** Fills `types`, `offsets` and `cells` for a column. The caller may overwrite the cells. */
  pack(column: number): void {
    const isPacked = this.holdsLastColumn && column === this.lastColumn;
    this.holdsLastColumn = false;
    if (isPacked) return;
    let row = 0;
    for (const { leaf, first, count } of this.stretches) {
      const room = Math.min(this.usable, PACKED_BYTES - this.offsets[row]);
      if (this.packStretch(leaf, first, count, column, row, room) < count)
        throw damaged(leaf.page, "has cells that overlap");
      row += count;
    }
  }

  rowidAt(row: number): number | bigint {
    const low = this.rowids[2 * row + 2];
    const high = this.rowids[2 * row + 3];
    if (high === low >> 31) return low;
    const rowid = high * 2 ** 32 + (low >>> 0);
    return Number.isSafeInteger(rowid) ? rowid : exactNumber((BigInt(high) << 32n) + BigInt(low >>> 0));
  }

  private packStretch(leaf: TreePage, first: number, count: number, column: number, row: number, room: number): number {
    const { address, lowest, pointers } = leaf;
    const [rowids, types, offsets] = [ROWIDS + 8 * row, TYPES + 4 * row, OFFSETS + 4 * row];
    const target = this.copies ? PACKED : 0;
    return this.kernels.packLeaf(
      address,
      this.usable,
      lowest,
      pointers + 2 * first,
      count,
      column,
      rowids,
      types,
      offsets,
      target,
      room,
    );
  }
}
