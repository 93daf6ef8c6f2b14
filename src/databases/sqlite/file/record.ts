// One row of a leaf, read by itself. This is right for every row, and names the fault of a damaged one.
//
//   cell           the payload's size | rowid | the start of the payload | its first overflow page, 4 bytes, if it has any
//   overflow page  the next one, 4 bytes | more of the payload
//   payload        the header's size, itself included | a serial type for each column | the columns' bytes
//
// Sizes, rowids and types are varints: up to eight bytes of 7 bits each, highest first, with the top bit set if another
// follows, and then a ninth of 8 bits.
import { ABSENT } from "../../../backends/kernels.js";
import { exactNumber } from "../driver.js";
import { cellAt, type TreePage } from "./btree.js";
import { damaged } from "./faults.js";
import type { MetPages, Pages } from "./pages.js";
import { isSerialType, sizeOfType } from "./values.js";

const LARGEST_PAYLOAD = 0x7fff_ffff;
/** SQLite's own bound: 32,768 columns, with three bytes for each type and for the size. */
const LONGEST_HEADER = 98_307;

class Varints {
  constructor(
    private readonly bytes: Uint8Array,
    public at: number,
  ) {}

  /** It is inexact past 2^53, where no size lies. */
  next(): number {
    let value = 0;
    for (let length = 1; length < 9; length++) {
      const byte = this.bytes[this.at++];
      value = 128 * value + (byte & 0x7f);
      if (!(byte >= 0x80)) return value;
    }
    return 256 * value + this.bytes[this.at++];
  }

  nextRowid(): number | bigint {
    const start = this.at;
    const value = this.next();
    if (Number.isSafeInteger(value)) return value;
    const add = (sum: bigint, byte: number, place: number): bigint =>
      place < 8 ? (sum << 7n) | BigInt(byte & 0x7f) : (sum << 8n) | BigInt(byte);
    return exactNumber(BigInt.asIntN(64, this.bytes.subarray(start, this.at).reduce(add, 0n)));
  }
}

/** How much of a payload lies in its leaf. A longer one is cut so as to fill its last overflow page, where that fits. */
function localSizeOf(size: number, usable: number): number {
  const most = usable - 35;
  if (size <= most) return size;
  const least = Math.floor(((usable - 12) * 32) / 255) - 23;
  const filling = least + ((size - least) % (usable - 4));
  return filling <= most ? filling : least;
}

export class StoredRow {
  readonly rowid: number | bigint;
  readonly localSize: number;
  private readonly types: number[] = [];
  /** Where each column starts in the payload. */
  private readonly starts: number[] = [];
  /** The part of the payload that is in memory: its page, its address, its bounds, and the page after it. */
  private page: number;
  private address: number;
  private start = 0;
  private end: number;
  private nextPage: number;

  /** It reads the header as far as `lastColumn`. */
  constructor(
    private readonly pages: Pages,
    private readonly met: MetPages,
    leaf: TreePage,
    cell: number,
    lastColumn: number,
  ) {
    const { usable, pageCount } = pages.database;
    const varints = new Varints(pages.bytes, cellAt(pages, leaf, cell, 2));
    const size = varints.next();
    this.rowid = varints.nextRowid();
    this.page = leaf.page;
    this.address = varints.at;
    this.localSize = this.end = localSizeOf(size, usable);
    const spills = size > this.localSize;
    const isPossible = size <= Math.min(LARGEST_PAYLOAD, pageCount * usable);
    if (!isPossible || this.address + this.localSize + (spills ? 4 : 0) > leaf.address + usable)
      throw damaged(leaf.page, `has no room for its cell ${cell}`);
    this.nextPage = spills ? pages.view.getUint32(this.address + this.localSize) : 0;
    if (!this.readHeader(size, lastColumn)) throw damaged(leaf.page, `has a wrong header in its cell ${cell}`);
  }

  typeOf(column: number): number {
    return this.types[column] ?? ABSENT;
  }

  /** Copies a column's bytes to `target`, and returns where they end. Columns must be asked for in their stored order. */
  copyColumn(column: number, target: Uint8Array, at: number): number {
    const size = sizeOfType(this.typeOf(column));
    if (size > 0) this.copy(this.starts[column], size, target, at);
    return at + size;
  }

  /** Returns whether the sizes of the columns agree with that of the payload. */
  private readHeader(size: number, lastColumn: number): boolean {
    const headerSize = new Varints(this.pages.bytes, this.address).next();
    if (headerSize > Math.min(size, LONGEST_HEADER)) return false;
    const spilled = headerSize > this.localSize ? new Uint8Array(headerSize) : undefined;
    if (spilled) this.copy(0, headerSize, spilled, 0);
    const varints = spilled ? new Varints(spilled, 0) : new Varints(this.pages.bytes, this.address);
    const headerEnd = varints.at + headerSize;
    varints.next();
    let end = headerSize;
    while (this.types.length <= lastColumn && varints.at < headerEnd) {
      const type = varints.next();
      if (!isSerialType(type)) return false;
      this.types.push(type);
      this.starts.push(end);
      end += sizeOfType(type);
    }
    return varints.at < headerEnd ? end <= size : varints.at === headerEnd && end === size;
  }

  /** Copies from the payload's byte `from`. It can only go forward. */
  private copy(from: number, size: number, target: Uint8Array, at: number): void {
    const { bytes } = this.pages;
    for (let done = 0; done < size; ) {
      while (from + done >= this.end) this.advance();
      const source = this.address + from + done - this.start;
      const part = Math.min(size - done, this.end - from - done);
      // Making a view takes as long as copying a page does.
      if (target === bytes) bytes.copyWithin(at + done, source, source + part);
      else target.set(bytes.subarray(source, source + part), at + done);
      done += part;
    }
  }

  private advance(): void {
    const { pages } = this;
    this.page = this.met.meet(this.nextPage, this.page);
    const address = pages.load(this.page);
    this.nextPage = pages.view.getUint32(address);
    this.address = address + 4;
    this.start = this.end;
    this.end += pages.database.usable - 4;
  }
}
