// Columns loaded by `sqliteFile`. Each call reads the file's header, schema and WAL anew, where the peers stay connected.
import { closeSync, existsSync, fstatSync, openSync, readFileSync, readSync } from "node:fs";
import type { Backend } from "blobcodec";
import { readBatches, readTable, sqliteFile } from "blobcodec/sqlite";
import { CONNECTION, type Contest, FROM_FILE, type Job, NUMPY } from "../job.js";
import { cellsOf, LONG_ROWS, openShape, SHORT_ROWS, type Shape, TABLE_BYTES, ZLIB_ROWS } from "./real-tables.js";
import { openTable } from "./sqlite.js";

const BIG_ENDIAN: Shape = {
  name: "big-endian rows of 8 doubles",
  format: "f64be",
  count: () => 8,
  cell: (values) => Buffer.from(values.buffer).swap64(),
};

const embeddings = (floats: number): Shape => ({
  name: `embeddings of ${floats.toLocaleString("en")} floats`,
  format: "f32le",
  size: 12.288e6,
  count: () => floats / 2,
  cell: (_, random) => new Uint8Array(Float32Array.from({ length: floats }, () => random() - 0.5).buffer),
});
export const EMBEDDINGS = embeddings(384);

function readerOf(path: string) {
  const fd = openSync(path, "r");
  const read = (into: Uint8Array, position: number): number => readSync(fd, into, 0, into.length, position);
  return { fd, size: fstatSync(fd).size, read };
}

/** The descriptors outlive the connection, since closing one would drop its locks. */
function throughReaders({ file, close }: { file: string; close(): unknown }) {
  const [main, wal] = [file, `${file}-wal`].filter((path) => existsSync(path)).map(readerOf);
  return {
    open: () => sqliteFile(main, { wal: wal ?? null }),
    close(): void {
      close();
      for (const reader of [main, wal]) if (reader) closeSync(reader.fd);
    },
  };
}

function job(name: string, sizes: number[], prepare: (size: number) => Promise<Contest>): Job {
  return { name: `${FROM_FILE}${name}`, sizes, modes: ["fresh"], realShape: true, prepare };
}

function throughReader(shape: Shape, backends: Backend[] = []): Job {
  return job(shape.name, [shape.size ?? TABLE_BYTES], async () => {
    const table = await openShape(shape);
    const { open, close } = throughReaders(table);
    const on = (backend: Backend) => () => readTable(open(), { table: "t", fields: { v: shape.format }, backend });
    const ours = Object.fromEntries(["auto" as const, ...backends].map((backend) => [backend, on(backend)]));
    return { contestants: { ...ours, ...table.peers }, close };
  });
}

function fromBytes(shape: Shape): Job {
  return job(`${shape.name}, with readFileSync`, [shape.size ?? TABLE_BYTES], async () => {
    const { file, peers, close } = await openShape(shape);
    const auto = () => readTable(sqliteFile(readFileSync(file)), { table: "t", fields: { v: shape.format } });
    return { contestants: { auto, [NUMPY]: peers[NUMPY] }, close };
  });
}

interface Variant {
  shape?: Shape;
  /** The bytes of all the fields' values, if not the shape's. */
  size?: number;
  /** SQL that is run on the filled table. */
  change?: string;
  /** The fields beside `v`. */
  more?: Record<string, "value" | "f64le">;
}

function againstConnection(name: string, { shape = SHORT_ROWS, size, change = "", more }: Variant): Job {
  return job(name, [size ?? shape.size ?? TABLE_BYTES], async () => {
    const table = await openTable("better-sqlite3", cellsOf(shape));
    table.db.exec(change);
    const { open, close } = throughReaders(table);
    const options = { table: "t", fields: { ...more, v: shape.format } };
    return {
      contestants: { auto: () => readTable(open(), options), [CONNECTION]: () => readTable(table.db, options) },
      close,
    };
  });
}

const MOVED = "from t where rowid / 100 % 3 = 0 or rowid % 7 = 0";
/** The deleted rows come back at the end, in freed pages, and rows that grow split their leaves. */
const SCATTER = `create table moved as select * ${MOVED}; delete ${MOVED}; insert into t select * from moved;
  drop table moved; update t set name = name || ', which was revised later' where rowid % 5 = 0`;

const BATCHES = job(`readBatches of 1,000 ${EMBEDDINGS.name}`, [12.288e6, 122.88e6], async (size) => {
  const table = await openTable("better-sqlite3", cellsOf({ ...EMBEDDINGS, size }));
  const { open, close } = throughReaders(table);
  const lastBatch = (source: Parameters<typeof readBatches>[0]): unknown => {
    let last: unknown;
    for (last of readBatches(source, { table: "t", fields: { v: "f32le" }, rows: 1000 }));
    return last;
  };
  return { contestants: { auto: () => lastBatch(open()), [CONNECTION]: () => lastBatch(table.db) }, close };
});

export const SQLITE_FILE_JOBS: Job[] = [
  ...[SHORT_ROWS, BIG_ENDIAN].map((shape) => throughReader(shape, ["wasm", "js"])),
  ...[EMBEDDINGS, embeddings(1536), LONG_ROWS].map((shape) => throughReader(shape)),
  ...[SHORT_ROWS, EMBEDDINGS].map(fromBytes),
  againstConnection("a text id beside the blob", { more: { name: "value" } }),
  againstConnection("two blob fields", {
    shape: { ...SHORT_ROWS, size: TABLE_BYTES / 2 },
    size: TABLE_BYTES,
    change: "alter table t add u blob; update t set u = v; vacuum",
    more: { u: "f64le" },
  }),
  againstConnection(ZLIB_ROWS.name, { shape: ZLIB_ROWS }),
  againstConnection("scattered by deletes and updates", { change: SCATTER }),
  againstConnection("every page in the WAL", {
    change: "pragma journal_mode = wal; pragma wal_autocheckpoint = 0; vacuum",
  }),
  BATCHES,
];
