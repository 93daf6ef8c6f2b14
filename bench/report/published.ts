// The rows that the manual and the README show, in a user's words.
import { FROM_FILE, KIB, MIB, type Mode, NO_GUARD, NUMPY } from "../job.js";
import { type Case, fastest, figure, peersOf, type Row, ratioOf } from "../results.js";
import { sameCase } from "../targets.js";
import { table } from "./tables.js";

interface Published extends Case {
  readonly have: string;
  /** The call to use or, for a row that we lose, what to do. */
  readonly advice: string;
  readonly inReadme?: boolean;
}

const row = (have: string, advice: string, job: string, size: number, mode: Mode = "fresh"): Published => ({
  have,
  advice,
  job,
  size,
  mode,
});
const headline = (published: Published): Published => ({ ...published, inReadme: true });
const inFile = (have: string, shape: string, size = 12e6): Published =>
  row(`a SQLite file, ${have}`, "`sqliteFile`", `${FROM_FILE}${shape}`, size);
const onConnection = (have: string, shape: string, size = 12e6): Published =>
  row(`a connection, ${have}`, "`readTable`", `readTable, ${shape}`, size);

export const USES: readonly Published[] = [
  headline(inFile("uneven rows of 130 B", "uneven rows of about 130 B")),
  inFile("big-endian rows of 64 B", "big-endian rows of 8 doubles"),
  headline(inFile("embeddings of 384 floats", "embeddings of 384 floats", 12.288e6)),
  inFile("embeddings of 1,536 floats", "embeddings of 1,536 floats", 12.288e6),
  headline(inFile("rows of 4 KB to 200 KB", "rows of 4 KB to 200 KB")),
  headline(onConnection("uneven rows of 130 B", "uneven rows of about 130 B")),
  onConnection("zlib rows of 120 B", "zlib rows of about 120 B", 4e6),
  headline(onConnection("rows of 4 KB to 200 KB", "rows of 4 KB to 200 KB")),
  row("a connection, rows of structs", "`readTable`", "readTable, rows of 1 to 500 structs", 12e6),
  row("Postgres `float8[]` rows", "`decodeCopy`", "decodeCopy, float8[]", 16e6),
  headline(row("cells in memory, big-endian rows of 64 B", "`decodeColumn`", "f64be column, 8 a row", 12.8e6)),
  row("cells in memory, big-endian rows of 1,600 B", "`decodeColumn`", "f64be column, 200 a row", 80e6),
  row("one `f64le` cell of 6 KiB", "`decode`", "a Buffer to f64le", 6 * KIB),
  row("1 MiB of `f64be`", "`decode`, with `into`", "f64be decode", MIB, "into"),
  headline(row("1 MiB of 24-bit samples", "`decode`, with `into`", "i24le decode", MIB, "into")),
  row("1 MiB of hex", "`decode`, with `into`", "hex to f64le", MIB, "into"),
  row("a JSON list of 1,536 floats", "`numberList`", "JSON to f32, 9 digits", 6 * KIB),
  row("1 MiB of 4-byte values to swap", "`swapBytes`", "swap 4", MIB, "in place"),
];

export const LOSSES: readonly Published[] = [
  row(
    "five SQLite rows",
    "prepare your own query, and use `decodeRows`",
    "readTable of 5 rows, 192 a row",
    5 * 8 * 192,
  ),
  row(
    "`.npy` rows of 1 KB on a connection",
    "use `sqliteFile`",
    "readTable, .npy rows of many shapes, about 1 KB",
    12e6,
  ),
  row(
    "a column of `.npy` cells of 1,600 B",
    "use `sliced` and `guard: false` if headers are alike",
    "a column of .npy cells",
    1600,
  ),
  row(
    "a column of `ArrayBuffer`s of 64 B",
    "give `guard: false` for cells that you trust",
    "a column of ArrayBuffers",
    64,
  ),
  row("a column of 6 KiB rows from an iterator", "pass an array", "a column from an iterator", 6 * KIB),
  row(
    "encoding a matrix to cells of 6 KiB",
    "give `into`, for views of one buffer",
    "encodeColumn of a matrix",
    6 * KIB,
  ),
  row("an array of 1,536 JS numbers", "use `new Float32Array` if you need no checks", "a parsed list to f32", 6 * KIB),
  row("1 MiB of `.npy` booleans", "use `sliced` with `u8` if you need no checks", 'decode npy("bool")', MIB),
  row("encoding 1 MiB as base64", "call `toString` on a Buffer that you already have", "codec.encode, base64", MIB),
];

/** The ratios to the fastest other way in JS, and to NumPy. */
function ratiosOf(rows: Row[], published: Published): [string, string] {
  const found = rows.find((row) => sameCase(row, published) && !row.mixed);
  const against = (peer: string | undefined): string => {
    const ratio = found && peer && ratioOf(found, "auto", peer);
    return ratio ? `${figure(ratio.median)}×` : "–";
  };
  const inJs = found ? peersOf(found).filter((peer) => peer !== NUMPY && peer !== NO_GUARD) : [];
  return [against(found && fastest(found, inJs)), against(NUMPY)];
}

export function usesTable(rows: Row[], uses = USES): string {
  const body = uses.map((use) => [use.have, use.advice, ...ratiosOf(rows, use)]);
  return table(["you have", "use", "against JS by hand", "against NumPy"], body);
}

export function lossesTable(rows: Row[]): string {
  const body = LOSSES.map((loss) => [loss.have, ratiosOf(rows, loss)[0], loss.advice]);
  return table(["job", "against JS by hand", "what to do"], body);
}
