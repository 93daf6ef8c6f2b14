// The write-ahead log: a header, and then frames that each hold a newer copy of one page. All numbers are big-endian.
//
//   header  0 magic | 4 version | 8 page size | 12 checkpoints so far | 16 two salts | 24 checksum of the bytes before
//   frame   0 page number | 4 pages in the database if it ends a commit, else 0 | 8 the salts | 16 checksum | 24 the page
//
// A frame's checksum runs on from the one before, over the frame's first eight bytes and its page. It reads them as words
// in the order that the magic's last bit gives. A log is used again from its start with new salts, so old frames may follow.
import { dataViewOf } from "../../../core/arrays.js";
import { BlobError } from "../../../core/errors.js";
import type { FileSource } from "./source.js";

export const WAL_HEADER = 32;
export const FRAME_HEADER = 24;
const MAGIC = 0x377f0682;
const VERSION = 3_007_000;
/** By their first word, the files that lie beside a log and may be taken for it. */
const OTHER_FILES = /* @__PURE__ */ new Map([
  [0x53514c69, "a database"],
  [0x18e22d00, "a -shm file"],
  [0xd9d505f9, "a -journal file"],
]);
const READ_BYTES = 256 * 1024;

export interface Log {
  readonly source: FileSource;
  readonly pageSize: number;
  /** The size of the database after the last commit. */
  readonly pageCount: number;
  /** For each page in the log, the number of its last committed frame, from 0. */
  readonly frames: ReadonlyMap<number, number>;
}

export const isPageSize = (size: number): boolean => size >= 512 && size <= 65536 && (size & (size - 1)) === 0;

class Checksum {
  private first = 0;
  private second = 0;

  constructor(private readonly littleEndian: boolean) {}

  add(view: DataView, start: number, size: number): void {
    const { littleEndian } = this;
    let { first, second } = this;
    for (let at = start; at < start + size; at += 8) {
      first = (first + view.getInt32(at, littleEndian) + second) | 0;
      second = (second + view.getInt32(at + 4, littleEndian) + first) | 0;
    }
    this.first = first;
    this.second = second;
  }

  isStoredAt(view: DataView, at: number): boolean {
    return view.getInt32(at) === this.first && view.getInt32(at + 4) === this.second;
  }
}

/** As SQLite does, it ends at the first frame that is cut or wrong, and takes a log with a wrong header for an empty one. */
export function readLog(source: FileSource): Log | undefined {
  if (source.size <= WAL_HEADER) return undefined;
  const header = dataViewOf(readWhole(source, new Uint8Array(WAL_HEADER), 0));
  const [magic, version, pageSize] = [0, 4, 8].map((at) => header.getUint32(at));
  const otherFile = OTHER_FILES.get(magic);
  if (otherFile) throw new BlobError("BAD_HEADER", `wal is ${otherFile}, not the -wal file.`, { offset: 0 });
  const checksum = new Checksum(magic === MAGIC);
  checksum.add(header, 0, 24);
  if ((magic & ~1) !== MAGIC || !isPageSize(pageSize) || !checksum.isStoredAt(header, 24)) return undefined;
  if (version !== VERSION) throw new BlobError("BAD_HEADER", `The WAL is of the unknown version ${version}.`);

  const frames = new Map<number, number>();
  const uncommitted: number[] = [];
  let frame = 0;
  let pageCount = 0;
  eachFrame(source, FRAME_HEADER + pageSize, (view, at) => {
    const page = view.getUint32(at);
    const isSalted = view.getInt32(at + 8) === header.getInt32(16) && view.getInt32(at + 12) === header.getInt32(20);
    checksum.add(view, at, 8);
    checksum.add(view, at + FRAME_HEADER, pageSize);
    if (page === 0 || !isSalted || !checksum.isStoredAt(view, at + 16)) return false;
    uncommitted.push(page);
    if (view.getUint32(at + 4) === 0) return true;
    pageCount = view.getUint32(at + 4);
    for (const committed of uncommitted.splice(0)) frames.set(committed, frame++);
    return true;
  });
  return pageCount > 0 ? { source, pageSize, pageCount, frames } : undefined;
}

/** Visits the whole frames, until `visit` returns `false`. */
function eachFrame(source: FileSource, frameSize: number, visit: (view: DataView, at: number) => boolean): void {
  const count = Math.floor((source.size - WAL_HEADER) / frameSize);
  const step = Math.min(count, Math.floor(READ_BYTES / frameSize));
  const bytes = new Uint8Array(step * frameSize);
  const view = dataViewOf(bytes);
  for (let first = 0; first < count; first += step) {
    const size = Math.min(step, count - first) * frameSize;
    readWhole(source, bytes.subarray(0, size), WAL_HEADER + first * frameSize);
    for (let at = 0; at < size; at += frameSize) if (!visit(view, at)) return;
  }
}

function readWhole(source: FileSource, into: Uint8Array, position: number): Uint8Array {
  const end = position + source.read(into, position);
  if (end === position + into.length) return into;
  throw new BlobError("BAD_LENGTH", `The WAL is truncated: it ends at byte ${end}, but its size is ${source.size}.`);
}
