// The options that each call uses, and those that it ignores so that one object can serve both directions. Any other
// is refused: to ignore it would give another result than was asked for.
const SCALING = ["backend", "scale", "bias", "length", "shape"] as const;
const READING = ["as", "copy", "guard", "nulls"] as const;
const PLACING = ["stride", "offset"] as const;
const COLUMNS = ["nullRows", "onBadRow"] as const;
const DECODING = [...SCALING, ...READING, ...PLACING, ...COLUMNS] as const;
const ENCODING = [...SCALING, "overflow"] as const;
const ROWS = ["table", "key", "where", "params", "onProgress"] as const;
const UNUSED_IN_ENCODING = [...READING, ...COLUMNS] as const;

/** The options that say how to treat values, in any call. */
export const SETTINGS: readonly string[] = [...DECODING, "encoding", "into", "overflow"];

export const CALLS = {
  Decoding: { uses: [...DECODING, "encoding", "into"], ignores: ["overflow"] },
  Encoding: { uses: [...ENCODING, "into"], ignores: UNUSED_IN_ENCODING },
  codec: { uses: [...DECODING, "encoding", "overflow"] },
  decodeColumnAsync: { uses: [...DECODING, "encoding", "into", "signal"], ignores: ["overflow"] },
  createDecodeStream: {
    uses: ["backend", "scale", "bias", "length", "as", "guard", ...PLACING],
    ignores: ["shape", "copy", "nulls", ...COLUMNS, "overflow"],
  },
  swapBytes: { uses: ["backend"] },
  toText: { uses: ["backend"] },
  decodeRows: { uses: ["backend"] },
  decodeRowsAsync: { uses: ["backend", "signal"] },
  decodeRecords: {
    uses: ["backend", "encoding", "length", "guard"],
    ignores: ["shape", "copy", "nulls", ...COLUMNS, "overflow"],
  },
  encodeRecords: { uses: ["backend", "overflow"], ignores: UNUSED_IN_ENCODING },
  readColumn: { uses: [...ROWS, "column", "format", ...DECODING, "encoding", "into"], ignores: ["overflow"] },
  sqliteFile: { uses: ["wal"] },
  readTable: { uses: [...ROWS, "fields", "backend"] },
  readBatches: { uses: [...ROWS, "fields", "backend", "rows"] },
  decodeCopy: { uses: [...DECODING, "signal", "onProgress"], ignores: ["overflow"] },
  encodeCopy: { uses: ENCODING, ignores: UNUSED_IN_ENCODING },
} as const;

export type CallName = keyof typeof CALLS;
