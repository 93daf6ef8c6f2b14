// Tables shaped like those of real programs: row sizes with a long tail, headers that vary, and short zlib cells.
import { deflateSync, inflateSync } from "node:zlib";
import { encode, type Format } from "blobcodec";
import { npy, sliced, zlib } from "blobcodec/formats";
import { readTable } from "blobcodec/sqlite";
import { seeded } from "../../scripts/random.js";
import { JOINED, type Job, longTailed, NUMPY } from "../job.js";
import { startNumpy } from "./numpy.js";
import { openTable } from "./sqlite.js";

export const TABLE_BYTES = 12e6;

export interface Shape {
  name: string;
  format: Format;
  /** The bytes of all its values, if not `TABLE_BYTES`. */
  size?: number;
  /** The number of doubles in the next row. */
  count(random: () => number): number;
  cell(values: Float64Array, random: () => number): Uint8Array;
  /** How one's own code finds the values in a cell, in JS and in Python. */
  unwrap?: [(cell: Buffer) => Buffer, string];
}

const bytesOf = (values: Float64Array): Uint8Array => encode(values, "f64le");
const afterHeader = (size: number): Shape["unwrap"] => [(cell) => cell.subarray(size), `cell[${size}:]`];
const INFLATE: Shape["unwrap"] = [
  (cell) => inflateSync(cell, { chunkSize: 4 * cell.length + 64 }),
  "zlib.decompress(cell)",
];

const uneven = (name: string, count: Shape["count"]): Shape => ({ name, format: "f64le", count, cell: bytesOf });
const compressed = (name: string, count: Shape["count"], round: (value: number) => number): Shape => ({
  name,
  format: zlib("f64le"),
  size: 4e6,
  count,
  cell: (values) => deflateSync(values.map(round)),
  unwrap: INFLATE,
});
const arrays = (name: string, count: Shape["count"]): Shape => ({
  name,
  format: npy("f64"),
  count,
  cell: (values) => encode(values, npy("f64"), { shape: values.length % 3 ? [values.length] : [values.length / 3, 3] }),
  unwrap: afterHeader(128),
});
const long = (random: () => number): number => Math.min(500 + longTailed(random, 3000), 25_000);

export const SHORT_ROWS = uneven("uneven rows of about 130 B", (random) => longTailed(random, 16));
export const LONG_ROWS = uneven("rows of 4 KB to 200 KB", long);
export const ZLIB_ROWS = compressed(
  "zlib rows of about 120 B",
  (random) => 6 + longTailed(random, 8),
  (value) => value,
);

const SHAPES: Shape[] = [
  SHORT_ROWS,
  uneven("uneven rows of about 400 B", (random) => longTailed(random, 50)),
  {
    name: "rows of 60 B with a header",
    format: sliced("f64le", 44),
    size: 1.6e6,
    count: () => 2,
    cell: (values, random) => Buffer.concat([Uint8Array.from({ length: 44 }, () => 256 * random()), bytesOf(values)]),
    unwrap: afterHeader(44),
  },
  ZLIB_ROWS,
  // zlib stores short rows of full doubles, or uses its fixed codes. Rounded ones get codes of their own.
  compressed("zlib rows of about 240 B", (random) => longTailed(random, 55), Math.fround),
  arrays(".npy rows of many shapes, about 1 KB", (random) => longTailed(random, 112)),
  LONG_ROWS,
  arrays(".npy rows of 4 KB to 200 KB", long),
];

export function* cellsOf({ count, cell, name, size = TABLE_BYTES }: Shape): Generator<Uint8Array> {
  const random = seeded(name.length);
  for (let left = size / 8; left > 0; ) {
    const values = new Float64Array(Math.min(count(random), left));
    for (let at = 0, mass = 50; at < values.length; at++) values[at] = mass += 30 * random();
    left -= values.length;
    yield cell(values, random);
  }
}

/** A table of this shape, and how one's own code loads it in JS and in Python. */
export async function openShape(shape: Shape) {
  const { format, unwrap, size = TABLE_BYTES } = shape;
  const swaps = format === "f64be";
  const { db, file, allCells, close } = await openTable("better-sqlite3", cellsOf(shape));
  const joined = `b"".join([${unwrap?.[1] ?? "cell"} for (cell,) in db.execute("select v from t")])`;
  const array = swaps ? `numpy.frombuffer(${joined}, ">f8").astype("<f8")` : `numpy.frombuffer(${joined}, "<f8")`;
  const numpy = await startNumpy(file, `[${array}]`);
  const byHand = (): Buffer => {
    const cells = allCells();
    const all = Buffer.concat(unwrap ? cells.map(unwrap[0]) : cells);
    return swaps ? all.swap64() : all;
  };
  const peers = { [JOINED]: byHand, [NUMPY]: numpy.contestant(size) };
  return { db, file, peers, close: () => [numpy.stop(), close()] };
}

function realTable(shape: Shape): Job {
  return {
    name: `readTable, ${shape.name}`,
    sizes: [shape.size ?? TABLE_BYTES],
    modes: ["fresh"],
    realShape: true,
    async prepare() {
      const { db, peers, close } = await openShape(shape);
      const auto = () => readTable(db, { table: "t", fields: { v: shape.format } });
      return { contestants: { auto, ...peers }, close };
    },
  };
}

export const REAL_TABLE_JOBS: Job[] = SHAPES.map(realTable);
