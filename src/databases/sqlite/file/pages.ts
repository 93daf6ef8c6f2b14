// Pages come into memory through two windows, each a stretch of the database or of its log. One stays on the leaf that is
// being read, while the other follows a cell's overflow pages.
import type { Database } from "./database.js";
import { damaged, truncated } from "./faults.js";
import { PAGE_WINDOW, WINDOWS } from "./memory.js";
import type { FileSource } from "./source.js";

/** A read takes this many pages for each that was used since the last, so a scattered table is not read many times over. */
const READ_AHEAD = 3;

interface Window {
  readonly address: number;
  source: FileSource | undefined;
  /** The positions in the source. */
  start: number;
  end: number;
}

export class Pages {
  readonly view: DataView;
  private readonly windows: readonly Window[];
  /** The window that the next read leaves as it is. */
  private kept: Window;
  private used = 0;

  constructor(
    readonly database: Database,
    readonly bytes: Uint8Array,
  ) {
    this.view = new DataView(bytes.buffer);
    this.windows = [WINDOWS, WINDOWS + PAGE_WINDOW].map((address) => ({
      address,
      source: undefined,
      start: 0,
      end: 0,
    }));
    this.kept = this.windows[0];
  }

  /** The address of a page of a b-tree, which stays in memory until the next such page is read. */
  treePage(page: number, beforeRead?: () => void): number {
    const address = this.load(page, beforeRead);
    this.kept = this.windows[address < WINDOWS + PAGE_WINDOW ? 0 : 1];
    return address;
  }

  /** The address of a page. If it must be read, other pages make way for it, so `beforeRead` is called first. */
  load(page: number, beforeRead?: () => void): number {
    const { database, windows } = this;
    const logged = database.loggedAt(page);
    const source = logged !== undefined && database.log ? database.log.source : database.main;
    const position = logged ?? (page - 1) * database.pageSize;
    let window = windows[0];
    if (!this.holds(window, source, position)) window = windows[1];
    if (!this.holds(window, source, position)) {
      beforeRead?.();
      window = this.read(page, source, position);
    }
    this.used++;
    return window.address + position - window.start;
  }

  private holds({ source, start, end }: Window, wanted: FileSource, position: number): boolean {
    return source === wanted && position >= start && position + this.database.pageSize <= end;
  }

  private read(page: number, source: FileSource, start: number): Window {
    const { kept, windows } = this;
    const { pageSize } = this.database;
    const window = windows[kept === windows[0] ? 1 : 0];
    const limit = kept.source === source && kept.start > start ? kept.start : source.size;
    const size = Math.min(Math.max(1, READ_AHEAD * this.used) * pageSize, PAGE_WINDOW, limit - start);
    window.source = undefined;
    this.used = 0;
    if (size < pageSize) throw truncated(source.name, page);
    const count = source.read(new Uint8Array(this.bytes.buffer, window.address, size), start);
    if (count < size)
      throw truncated(source.name, source === this.database.main ? page + Math.floor(count / pageSize) : page);
    return Object.assign(window, { source, start, end: start + size });
  }
}

/** The pages that a walk has met. Each belongs in one place, so refusing a second meeting ends every loop. */
export class MetPages {
  private readonly bits: Uint8Array;

  constructor(private readonly pageCount: number) {
    this.bits = new Uint8Array(Math.floor(pageCount / 8) + 1);
  }

  /** `from` is the page that names it. */
  meet(page: number, from: number): number {
    if (page < 2 || page > this.pageCount)
      throw damaged(from, `leads to page ${page}, which is not one of its pages 2 to ${this.pageCount}`);
    const bit = 1 << (page & 7);
    if (this.bits[page >>> 3] & bit) throw damaged(page, "is used twice");
    this.bits[page >>> 3] |= bit;
    return page;
  }
}
