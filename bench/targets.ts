// The floors that the project holds itself to, on Node 20.
import { CONNECTION, FROM_FILE, JOINED, MIB, type Mode, NO_GUARD, NUMPY } from "./job.js";
import type { Case } from "./results.js";

export interface Target extends Case {
  ours: string;
  against: string;
  floor: number;
}

function target(job: string, against: string, floor: number, size = MIB, mode: Mode = "into", ours = "auto"): Target {
  return { job, size, mode, ours, against, floor };
}

function realTable(shape: string, js: number, numpy: number, size = 12e6): Target[] {
  const job = `readTable, ${shape}`;
  return [target(job, JOINED, js, size, "fresh"), target(job, NUMPY, numpy, size, "fresh")];
}

function fromFile(name: string, floors: Record<string, number>, size = 12e6): Target[] {
  return Object.entries(floors).map(([against, floor]) =>
    target(`${FROM_FILE}${name}`, against, floor, size, "fresh", against === "js" ? "wasm" : "auto"),
  );
}

export const TARGETS: Target[] = [
  target("f64be decode", "DataView loop", 3, MIB, "into", "wasm"),
  target("f64be decode", "DataView loop", 0.85, MIB, "into", "js"),
  target("f64be decode", "copy, swap64", 1),
  target("f64le decode", "DataView loop", 4, 1600),
  target("f64be decode", "DataView loop", 0.7, 64),
  target("swap 2", "Buffer.swap16", 0.9, MIB, "in place"),
  target("swap 4", "Buffer.swap32", 1.3, MIB, "in place"),
  target("swap 8", "Buffer.swap64", 0.9, MIB, "in place"),
  target("swap of 18-byte structs", "unrolled loop", 0.8, MIB, "in place"),
  target("swap 2 between pipes, Node's start included", "dd conv=swab", 0.33, 256 * MIB, "fresh"),
  ...[2, 8, 32].flatMap((count) => [
    target(`i24le to ${count} channels`, "loop", 1.3, MIB, "fresh"),
    target(`${count} channels to i24le`, "loop", 1, MIB, "fresh"),
  ]),
  target("i24le decode", "getInt32 loop", 5),
  target("i24le encode", "checked loop", 4),
  target("hex to f64le", "Buffer.write", 1.5),
  target("JSON to f32, 9 digits", "JSON.parse", 1.5, 6144, "fresh"),
  target("JSON to f32, 17 digits", "JSON.parse", 1.5, 6144, "fresh"),
  target("f32 to JSON", "JSON.stringify", 1, 6144, "fresh"),
  target("f64le column, 200 a row", "Buffer.concat", 0.9, 80e6, "fresh"),
  target("f64le column, 8 a row", "a slice per row", 5, 12.8e6, "fresh"),
  target("f64le column, 200 a row", NO_GUARD, 0.9, 80e6, "fresh"),
  target("f64le column, 8 a row", NO_GUARD, 0.7, 12.8e6, "fresh"),
  target("f64be column, 200 a row", "Buffer.concat, swap64", 0.9, 80e6, "fresh"),
  target("f64be column, 8 a row", "Buffer.concat, swap64", 0.6, 12.8e6, "fresh"),
  target("a column of .npy cells", "subarrays, Buffer.concat", 0.5, 1600, "fresh"),
  target("a column of ArrayBuffers", "views, Buffer.concat", 0.5, 64, "fresh"),
  target("readColumn, 200 a row", "pluck().all(), slices", 1.1, 80e6, "fresh"),
  target("readColumn, 8 a row", "pluck().all(), slices", 3, 12.8e6, "fresh"),
  target("decodeCopy, float8[]", "pg's SELECT", 7, 16e6, "fresh"),
  target("decodeCopy, bytea", "pg's SELECT", 1.5, 16e6, "fresh"),
  target("records of 7 numbers", "DataView loop", 1, MIB, "fresh"),
  target("records of 7 numbers", "binary-parser", 5, MIB, "fresh"),
  target("1-bit decode", "unrolled loop", 5),
  target("1-bit encode", "unrolled loop", 5),
  target("12-bit decode", "unrolled loop", 1.5),
  target("12-bit encode", "unrolled loop", 1.5),
  target("readColumn, 200 a row", "iterate() into one array", 1.6, 80e6, "fresh"),
  target("readColumn, 768 a row", "iterate() into one array", 1.05, 61.44e6, "fresh"),
  target("readColumn, 20,000 a row", "iterate() into one array", 0.9, 64e6, "fresh"),
  ...realTable("uneven rows of about 130 B", 2.5, 1),
  ...realTable("uneven rows of about 400 B", 1, 1.1),
  ...realTable("rows of 60 B with a header", 2.5, 1.3, 1.6e6),
  ...realTable("zlib rows of about 120 B", 3, 1, 4e6),
  ...realTable("zlib rows of about 240 B", 1.1, 0.55, 4e6),
  ...realTable(".npy rows of many shapes, about 1 KB", 0.8, 0.6),
  ...realTable("rows of 4 KB to 200 KB", 0.95, 0.75),
  ...realTable(".npy rows of 4 KB to 200 KB", 0.95, 0.75),
  target("readTable, rows of 1 to 500 structs", "DataView loop", 1.5, 12e6, "fresh"),
  target("decodeColumn, rows of 1 to 500 structs", "DataView loop", 1.2, 12e6, "fresh"),
  ...fromFile("uneven rows of about 130 B", { [JOINED]: 8, [NUMPY]: 4, js: 1.3 }),
  ...fromFile("big-endian rows of 8 doubles", { [JOINED]: 8, [NUMPY]: 4, js: 1.3 }),
  ...fromFile("embeddings of 384 floats", { [JOINED]: 3, [NUMPY]: 2.5 }, 12.288e6),
  ...fromFile("embeddings of 1,536 floats", { [JOINED]: 2, [NUMPY]: 1.6 }, 12.288e6),
  ...fromFile("rows of 4 KB to 200 KB", { [JOINED]: 1.4, [NUMPY]: 1.3 }),
  ...fromFile("uneven rows of about 130 B, with readFileSync", { [NUMPY]: 3 }),
  ...fromFile("embeddings of 384 floats, with readFileSync", { [NUMPY]: 1.6 }, 12.288e6),
  ...fromFile("a text id beside the blob", { [CONNECTION]: 1 }),
  ...fromFile("two blob fields", { [CONNECTION]: 1 }),
  ...fromFile("zlib rows of about 120 B", { [CONNECTION]: 1 }, 4e6),
  ...fromFile("scattered by deletes and updates", { [CONNECTION]: 1 }),
  ...fromFile("every page in the WAL", { [CONNECTION]: 1 }),
];

/** From 6 KiB up, no job should be slower than this share of the best built-in way. */
export const COMMON_FLOOR = 0.5;

export const sameCase = (a: Case, b: Case): boolean => a.job === b.job && a.size === b.size && a.mode === b.mode;
