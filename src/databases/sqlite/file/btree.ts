// A table is a b-tree, whose leaves hold its rows in the order of their rowids. All leaves are at one depth.
//
//   page           0 kind: 5 for an interior page, 13 for a leaf | 3 the number of cells, 2 bytes |
//                  8 in an interior page, its last child, 4 bytes | then a 2-byte pointer to each cell | free space | cells
//   interior cell  a child's page number, 4 bytes | a rowid that is at least the child's last
//
// On page 1, all of this follows the file's header, but pointers still count from the start of the page.
import { FILE_HEADER } from "./database.js";
import { damaged } from "./faults.js";
import type { MetPages, Pages } from "./pages.js";

const INTERIOR = 5;
const LEAF = 13;

export interface TreePage {
  readonly page: number;
  readonly address: number;
  readonly cells: number;
  /** The address of the first cell's pointer. */
  readonly pointers: number;
  /** The first place in the page where a cell may start. */
  readonly lowest: number;
}

const headerAt = (page: number, address: number): number => address + (page === 1 ? FILE_HEADER : 0);

function openPage(
  { bytes, view, database }: Pages,
  page: number,
  address: number,
  kind: number,
  isRoot: boolean,
): TreePage {
  const header = headerAt(page, address);
  if (bytes[header] !== kind)
    throw damaged(
      page,
      `is of kind ${bytes[header]}, where ${kind === LEAF ? "a leaf" : "an interior page"} of a table belongs`,
    );
  const cells = view.getUint16(header + 3);
  const pointers = header + (kind === LEAF ? 8 : 12);
  const lowest = pointers + 2 * cells - address;
  if (lowest > database.usable || (cells === 0 && !isRoot)) throw damaged(page, `claims ${cells} cells`);
  return { page, address, cells, pointers, lowest };
}

export function openLeaf(pages: Pages, page: number, isRoot: boolean, beforeRead?: () => void): TreePage {
  return openPage(pages, page, pages.treePage(page, beforeRead), LEAF, isRoot);
}

/** The address of a cell, of which at least `size` bytes lie in the page. */
export function cellAt(
  { view, database }: Pages,
  { page, address, pointers, lowest }: TreePage,
  cell: number,
  size: number,
): number {
  const pointer = view.getUint16(pointers + 2 * cell);
  if (pointer < lowest || pointer + size > database.usable) throw damaged(page, `has its cell ${cell} out of bounds`);
  return address + pointer;
}

/** The page numbers of a table's leaves, in order. It reads the interior pages, a level at a time, and one leaf. */
export function leavesOf(pages: Pages, root: number, met: MetPages): number[] {
  let level = [root === 1 ? root : met.meet(root, 1)];
  while (pages.bytes[headerAt(level[0], pages.treePage(level[0]))] === INTERIOR) {
    const children: number[] = [];
    for (const page of level) {
      const parent = openPage(pages, page, pages.treePage(page), INTERIOR, page === 1);
      const addChildAt = (address: number) => children.push(met.meet(pages.view.getUint32(address), page));
      for (let cell = 0; cell < parent.cells; cell++) addChildAt(cellAt(pages, parent, cell, 4));
      addChildAt(parent.pointers - 4);
    }
    level = children;
  }
  return level;
}
