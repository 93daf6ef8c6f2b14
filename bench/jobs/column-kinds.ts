import {
  allocate,
  codec,
  decodeColumn,
  decodeColumnAsync,
  decodeRows,
  encode,
  encodeColumn,
  swapBytes,
} from "blobcodec";
import { npy } from "blobcodec/formats";
import { type Job, MIB } from "../job.js";
import { bufferOf, cell, copyOut, row, shifted, signal, swapped64 } from "./row.js";

const rowsAt = (size: number): number => Math.min(Math.floor((12 * MIB) / size / (size < MIB ? 1.024 : 1)), 10_000);
const rowsOf = <Row>(size: number, make: (index: number) => Row): Row[] =>
  Array.from({ length: rowsAt(size) }, (_, index) => make(index));
const copiesOf = (size: number, bytes: ArrayBufferView): Buffer[] => rowsOf(size, () => shifted(bytes));
const withSizes = (sizes: number[], job: Job): Job => ({ ...job, sizes });

function ofText(encoding: "base64" | "hex"): Job {
  return row(`a column of ${encoding}`, (size) => {
    const bytes = cell(size);
    const texts = rowsOf(size, () => bytes.toString(encoding));
    const write = (): Buffer => {
      const all = Buffer.allocUnsafeSlow(size * texts.length);
      for (let at = 0, index = 0; index < texts.length; index++) at += all.write(texts[index], at, encoding);
      return all;
    };
    return [() => decodeColumn(texts, "f64le", { encoding }), { "Buffer.write": write }];
  });
}

function viewsOf(all: Buffer, size: number): Buffer[] {
  const views = new Array(all.length / size);
  for (let index = 0; index < views.length; index++) views[index] = all.subarray(index * size, (index + 1) * size);
  return views;
}

export const COLUMN_KIND_JOBS: Job[] = [
  row("a column of f64be, guarded", (size) => {
    const cells = copiesOf(size, cell(size));
    const { decodeColumn } = codec("f64be", { length: size / 8 });
    return [() => decodeColumn(cells), { "Buffer.concat, swap64": () => Buffer.concat(cells).swap64() }];
  }),
  row("a column of ArrayBuffers", (size) => {
    const bytes = cell(size);
    const cells = rowsOf(size, () => copyOut(bytes));
    return [
      () => decodeColumn(cells, "f64le"),
      { "views, Buffer.concat": () => Buffer.concat(cells.map((buffer) => new Uint8Array(buffer))) },
    ];
  }),
  row("a column of f64le as f32, with onBadRow", (size) => {
    const cells = copiesOf(size, cell(size));
    const options = { as: "f32", onBadRow() {} } as const;
    const byHand = () => new Float32Array(new Float64Array(copyOut(Buffer.concat(cells))));
    return [() => decodeColumn(cells, "f64le", options), { "Buffer.concat, new Float32Array": byHand }];
  }),
  row("encodeColumn of a matrix", (size) => {
    const matrix = signal(Float64Array, (rowsAt(size) * size) / 8);
    const { encodeColumn } = codec("f64le", { length: size / 8 });
    return [() => encodeColumn(matrix), { "slice, views": () => viewsOf(bufferOf(matrix.slice()), size) }];
  }),
  row("a column from an iterator", (size) => {
    const cells = copiesOf(size, cell(size));
    return [() => decodeColumn(cells.values(), "f64le"), { "Buffer.concat": () => Buffer.concat([...cells.values()]) }];
  }),
  ...[false, true].map((isResident) =>
    row(
      `a column of f64be, into${isResident ? " allocate memory" : ""}`,
      (size) => {
        const cells = copiesOf(size, cell(size));
        const { buffer, byteOffset, length } = isResident
          ? allocate(size * cells.length)
          : new Uint8Array(size * cells.length);
        const [into, all] = [new Float64Array(buffer, byteOffset, length / 8), Buffer.alloc(length)];
        const byHand = (): Buffer => {
          for (let index = 0; index < cells.length; index++) all.set(cells[index], index * size);
          return all.swap64();
        };
        return [() => decodeColumn(cells, "f64be", { into }), { "set, swap64": byHand }];
      },
      "into",
    ),
  ),
  row("a column from an async iterator", (size) => {
    const cells = copiesOf(size, cell(size));
    async function* arriving() {
      yield* cells;
    }
    const collect = async (): Promise<Buffer> => {
      const all = [];
      for await (const bytes of arriving()) all.push(bytes);
      return Buffer.concat(all);
    };
    return [async () => decodeColumnAsync(arriving(), "f64le"), { "Buffer.concat": collect }];
  }),
  ofText("base64"),
  ofText("hex"),
  withSizes(
    [64, 1600, MIB],
    row("a column of .npy cells", (size) => {
      const cells = copiesOf(size, encode(signal(Float64Array, size / 8), npy("f64")));
      return [
        () => decodeColumn(cells, npy("f64")),
        { "subarrays, Buffer.concat": () => Buffer.concat(cells.map((bytes) => bytes.subarray(128))) },
      ];
    }),
  ),
  row("decodeRows", (size) => {
    const rows = copiesOf(size, cell(size)).map((v, id) => ({ id, v }));
    const byHand = () => ({ id: rows.map(({ id }) => id), v: Buffer.concat(rows.map(({ v }) => v)) });
    return [() => decodeRows(rows, { id: "value", v: "f64le" }), { "map, Buffer.concat": byHand }];
  }),
  row("codec.encodeColumn, f64be, from arrays", (size) => {
    const values = signal(Float64Array, size / 8);
    const rows = rowsOf(size, () => values.slice());
    const { encodeColumn } = codec("f64be");
    const joinAndSwap = (): Buffer[] => {
      const all = new Float64Array((rows.length * size) / 8);
      for (let index = 0; index < rows.length; index++) all.set(rows[index], (index * size) / 8);
      return viewsOf(bufferOf(all).swap64(), size);
    };
    return [() => encodeColumn(rows), { "one swap, then views": joinAndSwap }];
  }),
  row("encodeColumn, f64be", (size) => {
    const values = signal(Float64Array, size / 8);
    const rows = rowsOf(size, () => values.slice());
    const byHand = () => rows.map((row) => new Uint8Array(swapped64(row.slice().buffer)));
    return [() => encodeColumn(rows, "f64be"), { "slice, swap64": byHand }];
  }),
  row(
    "swap 8, a batch of buffers",
    (size) => {
      const [ours, theirs] = [0, 1].map(() => copiesOf(size, cell(size)).slice(0, Math.ceil(MIB / size)));
      const swapEach = (): Buffer[] => {
        for (const buffer of theirs) buffer.swap64();
        return theirs;
      };
      return [() => swapBytes(ours, 8), { "Buffer.swap64": swapEach }];
    },
    "in place",
  ),
];
