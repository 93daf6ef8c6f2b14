// Spectra: rows of 1 to 500 peaks, each a double and a float.
import { decodeColumn, encodeColumn } from "blobcodec";
import { record } from "blobcodec/records";
import { readTable } from "blobcodec/sqlite";
import { seeded } from "../../scripts/random.js";
import { type Job, longTailed, NUMPY, viewOf } from "../job.js";
import { startNumpy } from "./numpy.js";
import { openTable } from "./sqlite.js";

const PEAK = record({ mz: "f64le", height: "f32le" }, { layout: "packed" });
const SIZE = 12e6;
const LOOP = "DataView loop";

function cellsOf(size: number): Buffer[] {
  const random = seeded(12);
  const cells: Buffer[] = [];
  for (let left = size / 12; left > 0; left -= (cells.at(-1) as Buffer).length / 12) {
    const cell = Buffer.alloc(12 * Math.min(longTailed(random, 40), 500, left));
    for (let at = 0, mass = 50; at < cell.length; at += 12) {
      mass += 30 * random();
      cell.writeDoubleLE(mass, at);
      cell.writeFloatLE(1e4 * random(), at + 8);
    }
    cells.push(cell);
  }
  return cells;
}

/** It fills the same arrays as we do, the offsets included. */
function loop(cells: Uint8Array[]) {
  const offsets = new Int32Array(cells.length + 1);
  for (let row = 0; row < cells.length; row++) offsets[row + 1] = offsets[row] + cells[row].length / 12;
  const [mz, height] = [new Float64Array(offsets[cells.length]), new Float32Array(offsets[cells.length])];
  for (let row = 0; row < cells.length; row++) {
    const view = viewOf(cells[row]);
    for (let index = offsets[row], end = offsets[row + 1], at = 0; index < end; index++, at += 12) {
      mz[index] = view.getFloat64(at, true);
      height[index] = view.getFloat32(at + 8, true);
    }
  }
  return { values: { mz, height }, offsets };
}

function writingLoop(rows: { mz: Float64Array; height: Float32Array }[]): Uint8Array[] {
  return rows.map(({ mz, height }) => {
    const view = new DataView(new ArrayBuffer(12 * mz.length));
    for (let index = 0; index < mz.length; index++) {
      view.setFloat64(12 * index, mz[index], true);
      view.setFloat32(12 * index + 8, height[index], true);
    }
    return new Uint8Array(view.buffer);
  });
}

/** `cells` is Python for the list of cells. `held` is that list, read beforehand. */
const numpyFields = (cells: string): string =>
  `(lambda peaks: [peaks[name].copy() for name in peaks.dtype.names])(numpy.frombuffer(b"".join(${cells}), "<f8,<f4"))`;

function reading(name: string, fromTable: boolean): Job {
  return {
    name,
    sizes: [SIZE],
    modes: ["fresh"],
    realShape: true,
    async prepare(size) {
      const cells = cellsOf(size);
      const { db, file, allCells, close } = await openTable("better-sqlite3", cells);
      const numpy = await startNumpy(file, numpyFields(fromTable ? "cells()" : "held"));
      const contestants = fromTable
        ? { auto: () => readTable(db, { table: "t", fields: { v: PEAK } }), [LOOP]: () => loop(allCells()) }
        : { auto: () => decodeColumn(cells, PEAK), [LOOP]: () => loop(cells) };
      return { contestants: { ...contestants, [NUMPY]: numpy.contestant(size) }, close: () => [numpy.stop(), close()] };
    },
  };
}

export const RECORD_COLUMN_JOBS: Job[] = [
  reading("readTable, rows of 1 to 500 structs", true),
  reading("decodeColumn, rows of 1 to 500 structs", false),
  {
    name: "encodeColumn, rows of 1 to 500 structs",
    sizes: [SIZE / 10],
    modes: ["fresh"],
    prepare(size) {
      const rows = [...decodeColumn(cellsOf(size), PEAK, { nullRows: "throw" })];
      return { contestants: { auto: () => encodeColumn(rows, PEAK), [LOOP]: () => writingLoop(rows) } };
    },
  },
];
