// Finds zlib or gzip streams in the rows, and inflates a bounded few.
//
//   | nothing, or a size | the stream | nothing, or a trailer of one length |

import { Inflate } from "fflate";
import { joinBytes } from "../../core/arrays.js";
import { unlessRefused } from "../../core/errors.js";
import type { Format } from "../../core/types.js";
import { sliced } from "../../formats/wrappers/sliced.js";
import { claimedSize, isGzip } from "../../formats/zlib/checksums.js";
import { inflateStream } from "../../formats/zlib/inflaters.js";
import { looksCompressed } from "../../formats/zlib/stream-start.js";
import { zlib } from "../../formats/zlib/zlib.js";
import type { Finding } from "../../recognition/finding.js";
import { recognise } from "../../recognition/recognise.js";
import type { Warning } from "../warnings.js";

const HEADS = [0, 4, 8];
/** The most that one row may inflate to. */
const ROW_LIMIT = 16 * 2 ** 20;
/** No further row is inflated after this many bytes, in or out. */
const BUDGET = 4 * 2 ** 20;

/** Enough of a stream to hold any signature. It inflates to about 1 MiB at most. */
const START_BYTES = 1024;
const GZIP_HAS_NAME = 8;

const MORE_FOLLOWS = "other data follows the stream.";

export interface Compression {
  readonly warning: Warning;
  /** Absent if the rows could not be inflated. */
  readonly opened?: { readonly rows: readonly Uint8Array[]; readonly tail: number; wrap(format: Format): Format };
  /** What the first stream starts as, if the rows could not be inflated. */
  readonly signature?: Finding | undefined;
}

/** Only the headers that writers use in practice count, and a raw row has one by chance 1 in 16,000. */
export function streamStart(row: Uint8Array): number | undefined {
  return HEADS.find((at) => (row[at] === 0x78 || row[at] === 0x1f) && looksCompressed(row, at));
}

function unopened(why: string, stream: Uint8Array): Compression {
  const warning: Warning = { code: "COMPRESSED", message: `Rows start as zlib or gzip data does, but ${why}` };
  return { warning, signature: recognise(inflateStart(stream), ["file"]) };
}

/** What a stream's first bytes hold, unchecked. Of gzip's optional fields only the file's name is passed over. */
function inflateStart(stream: Uint8Array): Uint8Array {
  const start = !isGzip(stream) ? 2 : stream[3] & GZIP_HAS_NAME ? stream.indexOf(0, 10) + 1 : 10;
  const parts: Uint8Array[] = [];
  try {
    new Inflate((part) => parts.push(part)).push(stream.subarray(start, start + START_BYTES));
  } catch {
    // A damaged start names nothing.
  }
  return joinBytes(parts);
}

export function findCompression(rows: readonly Uint8Array[]): Compression | undefined {
  // Only a stream at the very start can be optional. After a size, a row may be empty.
  const head = HEADS.find((at) => {
    const filled = rows.filter(({ length }) => length > at);
    const streams = filled.filter((row) => looksCompressed(row, at)).length;
    const whole = streams === filled.length && rows.every(({ length }) => length >= at);
    return streams > 0 && (at === 0 ? rows.some((row) => streamStart(row) === 0) || whole : whole);
  });
  if (head === undefined) return undefined;
  const result = inflateRows(rows, head);
  if (typeof result !== "string") return result;
  // A few rows that start like a stream, and are none, mean nothing.
  const streams = rows.filter((row) => streamStart(row) === head);
  return streams.length > rows.length / 16 ? unopened(result, streams[0].subarray(head)) : undefined;
}

/** A string says why that failed. */
function inflateRows(rows: readonly Uint8Array[], head: number): Compression | string {
  const contents: Uint8Array[] = [];
  const tails = new Set<number>();
  let optional = false;
  let failures = 0;
  let spent = 0;
  for (const row of rows.filter(({ length }) => length > head)) {
    if (!looksCompressed(row, head)) {
      optional = true;
      contents.push(row);
    } else if (spent < BUDGET) {
      const stream = unlessRefused(() => inflateStream(row.subarray(head), ROW_LIMIT));
      if (!stream && tails.size === 0) return `one inflates past ${ROW_LIMIT / 2 ** 20} MiB, too much to look inside.`;
      if (stream && "used" in stream) {
        // An inflater goes on into a second gzip stream, but `zlib` refuses one.
        const used = row.subarray(head, head + stream.used);
        if (isGzip(used) && claimedSize(used) !== stream.bytes.length) return MORE_FOLLOWS;
        tails.add(row.length - head - stream.used);
        contents.push(stream.bytes);
        spent += Math.max(row.length, stream.bytes.length);
      } else if (stream) {
        failures++;
        contents.push(row);
        // A stream may fail only at its checksum, after all the work.
        spent += Math.min(ROW_LIMIT, 1000 * row.length);
      } else spent = Infinity;
    }
  }
  // Where no row is plainly raw, one that fails to inflate is damaged.
  if (tails.size === 0 || (failures > 0 && !optional)) return "some do not inflate. They may be truncated or damaged.";
  const [tail] = tails;
  if (tails.size > 1 || (tail > 0 && optional)) return MORE_FOLLOWS;

  const wrap = (format: Format): Format => {
    const stream = zlib(format, { optional });
    return tail > 0 ? sliced(stream, head, -tail) : head > 0 ? sliced(stream, head) : stream;
  };
  const message = `${optional ? "Some rows" : "Rows"} hold zlib or gzip data. The guesses read it with zlib(...).`;
  return {
    warning: { code: "COMPRESSED", message },
    opened: { rows: contents.filter(({ length }) => length > 0), tail, wrap },
  };
}
