// A database is pages of one size, numbered from 1. Page 1 starts with the header. All numbers are big-endian.
//
//    0  "SQLite format 3" and a NUL               24  the change counter
//   16  page size, 2 bytes; 1 stands for 65,536   28  the number of pages, if not 0 and the words at 24 and 92 agree
//   19  read version: 1, or 2 in WAL mode         44  the schema's format, up to 4
//   20  reserved bytes at the end of each page    56  1 for UTF-8, 2 for UTF-16LE, 3 for UTF-16BE
//   21  the three bytes 64, 32, 32                92  the change counter, as it was when the number of pages was written
import { dataViewOf, latin1, mayOverlap } from "../../../core/arrays.js";
import { BlobError } from "../../../core/errors.js";
import type { Charset } from "../../../core/unicode.js";
import { truncated } from "./faults.js";
import { type FileSource, headOf } from "./source.js";
import { FRAME_HEADER, isPageSize, type Log, readLog, WAL_HEADER } from "./wal.js";

export const FILE_HEADER = 100;
const MAGIC = "SQLite format 3\0";
const WAL_MODE = 2;
const LEAST_USABLE = 480;
const ENCODINGS: readonly Charset[] = ["utf-8", "utf-8", "utf-16le", "utf-16be"];

const NEEDS_WAL =
  "The database is in WAL mode, so its newest rows, or whole tables, may be only in its -wal file. Give that file as " +
  "the option wal, or wal: null if there is none.";

export class Database {
  readonly pageSize: number = 0;
  /** The bytes of a page that are not reserved. */
  readonly usable: number = 0;
  readonly pageCount: number = 0;
  readonly encoding: Charset = "utf-8";
  readonly log: Log | undefined;
  /** The header of each file, as it was at first. */
  private readonly heads: readonly [FileSource, string][];

  constructor(
    readonly main: FileSource,
    wal: FileSource | null | undefined,
  ) {
    const head = headOf(main, FILE_HEADER);
    this.heads = [
      [main, latin1(head)],
      ...(wal ? [[wal, latin1(headOf(wal, WAL_HEADER))] as [FileSource, string]] : []),
    ];
    if (main.size === 0) return;
    this.pageSize = checkHeader(head);
    if (head[19] === WAL_MODE && wal === undefined) throw new TypeError(NEEDS_WAL);

    this.log = wal ? readLog(wal) : undefined;
    const header = this.log ? (this.loggedHeader(this.log) ?? head) : head;
    const view = dataViewOf(header);
    if (view.getUint32(44) > 4) throw badHeader(`its schema is of the unknown format ${view.getUint32(44)}`, 44);
    this.usable = this.pageSize - header[20];
    this.encoding = ENCODINGS[header[59] & 3];
    this.pageCount = this.countPages(view.getUint32(24) === view.getUint32(92) ? view.getUint32(28) : 0);
  }

  /** Where a page starts in the log, if its newest copy is there. */
  loggedAt(page: number): number | undefined {
    const frame = this.log?.frames.get(page);
    return frame === undefined ? undefined : WAL_HEADER + frame * (FRAME_HEADER + this.pageSize) + FRAME_HEADER;
  }

  /** Values that are written over a file would be read back as its pages. */
  checkApartFrom(into: ArrayBufferView): void {
    for (const [{ name, bytes }] of this.heads)
      if (bytes && mayOverlap(bytes, into)) throw new TypeError(`into must not overlap the bytes of the ${name}.`);
  }

  /** A write changes the counter in the database's header. In WAL mode, only a restart of the log shows. */
  checkUnchanged(): void {
    for (const [source, head] of this.heads) {
      if (latin1(headOf(source, head.length)) === head) continue;
      throw new Error(`The ${source.name} has changed while it was read. Read a live database through its connection.`);
    }
  }

  private loggedHeader({ source, pageSize }: Log): Uint8Array | undefined {
    const mismatch = (): BlobError =>
      new BlobError("BAD_HEADER", `The WAL is of another database: its pages are not of ${this.pageSize} bytes.`);
    if (pageSize !== this.pageSize) throw mismatch();
    const position = this.loggedAt(1);
    if (position === undefined) return undefined;
    const header = new Uint8Array(FILE_HEADER);
    if (checkHeader(header.subarray(0, source.read(header, position))) !== pageSize) throw mismatch();
    return header;
  }

  private countPages(stated: number): number {
    const { log, main } = this;
    const inMain = Math.floor(main.size / this.pageSize);
    // SQLite never writes the page that holds byte 2^30, so it may be in neither file.
    const present = log ? Math.min(log.pageCount, inMain + log.frames.size + 1) : inMain;
    const count = stated || (log?.pageCount ?? inMain) || 1;
    if (count > present) throw truncated(main.name, Math.min(inMain + 1, count));
    return count;
  }
}

function badHeader(fault: string, offset: number): BlobError {
  return new BlobError("BAD_HEADER", `This is no SQLite database that can be read: ${fault}.`, { offset });
}

/** Returns the page size. */
function checkHeader(header: Uint8Array): number {
  if (!MAGIC.startsWith(latin1(header.subarray(0, MAGIC.length))))
    throw badHeader('it does not start with "SQLite format 3". It may be encrypted, or another kind of file', 0);
  if (header.length < FILE_HEADER) throw truncated("database", 1);
  const pageSize = (header[16] << 8) | (header[17] << 16);
  if (!isPageSize(pageSize)) throw badHeader("its page size is no power of two from 512 to 65,536", 16);
  if (header[19] > WAL_MODE) throw badHeader(`it needs a reader of version ${header[19]}`, 19);
  if (pageSize - header[20] < LEAST_USABLE) throw badHeader("it reserves too much of each page", 20);
  if (latin1(header.subarray(21, 24)) !== "@  ")
    throw badHeader("its bytes 21 to 23 are not 64, 32 and 32. It may be encrypted", 21);
  return pageSize;
}
