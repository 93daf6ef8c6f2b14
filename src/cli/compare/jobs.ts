// What the command times: the user's file or column, or data of its own.
import { encode, type NumberFormat, type SwapWidth } from "blobcodec";
import { type Comparison, compare } from "blobcodec/compare";
import { codecOf, type Decoding } from "../decoding.js";
import type { Input } from "../files/input.js";
import { preview } from "../report/preview.js";
import { wholeBytes } from "../sources/file-values.js";
import type { Batch, Rows } from "../sources/rows.js";
import { counted, shown } from "../text.js";
import { countOf, isNumbers, nameOf, recordIn, type Values } from "../values.js";
import { sizeOf } from "../width.js";
import { keyText } from "../write/writer.js";
import { compareLoad } from "./load.js";
import { sampleBytes, sampleCell, signal } from "./samples.js";

const BUILT_IN: readonly NumberFormat[] = ["f64be", "f64le", "f32be", "f16le", "i24le", "i16be"];
const BUILT_IN_VALUES = 2 ** 17;
/** The cells are held in memory, so only this much of a large table is timed. */
const MOST_BYTES = 64 * 2 ** 20;
const ROWS_SHOWN = 3;

export interface Job {
  /** The lines that come before its times. */
  readonly title: string;
  run(): Promise<Comparison>;
  /** Runs the query that gives its cells. */
  readonly fetch?: (() => unknown) | undefined;
  /** For a column that is decoded: times its whole load, where it can, given the result of `run`. */
  readonly load?: (inMemory: Comparison) => Promise<Comparison | undefined>;
}

export function builtInJobs(): Job[] {
  const values = signal(BUILT_IN_VALUES);
  const rowsOf = (count: number): Uint8Array[] => Array.from({ length: count }, () => encode(signal(200), "f64be"));
  const count = counted(values.length, "value");
  return [
    ...BUILT_IN.map((format) => ({
      title: `${format}, ${count}`,
      run: () => compare("decode", encode(values, format), format),
    })),
    { title: "f64be, a column of 2,000 rows of 200", run: () => compare("decodeColumn", rowsOf(2000), "f64be") },
    { title: "a swap of 4 bytes, in 500 buffers of 1,600 bytes", run: () => compare("swapBytes", rowsOf(500), 4) },
    { title: `encoding i24le, ${count}`, run: () => compare("encode", new Int32Array(values), "i24le") },
  ];
}

/** A cell whose result has up to `size` bytes. Nothing if not one value fits. */
export function sampleJob(decoding: Decoding, size: number): Job | undefined {
  const { format, options } = decoding;
  const field = codecOf(decoding);
  const count = Math.floor(size / (recordIn(format)?.size ?? field.decodeColumn([]).values.BYTES_PER_ELEMENT));
  if (count === 0) return undefined;
  const title = `${shown(nameOf(format))}, ${counted(count, recordIn(format) ? "record" : "value")}`;
  return { title, run: async () => compare("decode", sampleCell(format, count, options.encoding), field) };
}

export function sampleSwapJob(width: SwapWidth, size: number): Job | undefined {
  const bytes = sampleBytes(size, sizeOf(width));
  return bytes.length > 0 ? bytesJob(bytes, width) : undefined;
}

export function bytesJob(bytes: Uint8Array, width: SwapWidth): Job {
  return { title: `Swapping ${counted(bytes.length, "byte")}:`, run: () => compare("swapBytes", bytes, width) };
}

export async function fileJob(input: Input, decoding: Decoding): Promise<Job> {
  const bytes = await wholeBytes(input, decoding);
  const field = codecOf(decoding, { encoding: undefined });
  const values = field.decode(bytes);
  return { title: `${amount(values)}: ${firstOf(values)}`, run: () => compare("decode", bytes, field) };
}

export async function columnJob(table: Rows, decoding: Decoding): Promise<Job> {
  const { keys, cells, rows, isWhole } = await firstRows(table);
  const field = codecOf(decoding);
  const column = table.decodeBatch({ keys, cells }, field);
  const lines = [
    `${rows}, ${amount(column.values)}`,
    ...keys
      .slice(0, ROWS_SHOWN)
      .map((key, row) => `  ${shown(`${table.key} ${keyText(key)}`)}: ${firstOf(column.at(row))}`),
  ];
  const fetch = table.query?.(cells.length);
  const stored = isWhole && table.stored?.();
  return {
    title: lines.join("\n"),
    run: () => compare("decodeColumn", cells, field),
    fetch,
    load: async (inMemory) => (stored && fetch ? compareLoad(stored, field, fetch, inMemory) : undefined),
  };
}

export async function columnSwapJob(table: Rows, width: SwapWidth): Promise<Job> {
  const { cells, rows } = await firstRows(table);
  // A NULL has nothing to swap. It stays in the batch, so that an error counts the rows right.
  const buffers = cells.map((cell) => cell ?? new Uint8Array(0)) as Uint8Array[];
  const run = () => compare("swapBytes", buffers, width);
  return { title: `${rows}. Swapping these cells in memory:`, run, fetch: table.query?.(cells.length) };
}

async function firstRows(table: Rows): Promise<Batch<unknown[]> & { rows: string; isWhole: boolean }> {
  const keys: unknown[] = [];
  const cells: unknown[] = [];
  let size = 0;
  for await (const batch of table.raw()) {
    keys.push(...batch.keys);
    for (const cell of batch.cells) {
      cells.push(cell instanceof ArrayBuffer ? new Uint8Array(cell) : cell);
      size += 16 + (typeof cell === "string" ? cell.length : (Object(cell).byteLength ?? 0));
    }
    if (size > MOST_BYTES) break;
  }
  const isWhole = size <= MOST_BYTES;
  return { keys, cells, isWhole, rows: `${isWhole ? "" : "The first "}${counted(cells.length, "row")}` };
}

const amount = (values: Values): string => counted(countOf(values), isNumbers(values) ? "value" : "record");

/** The first values, or for records those of each field of numbers. */
function firstOf(values: Values | null): string {
  if (values === null || isNumbers(values)) return preview(values);
  const fields = Object.entries(values).map(([name, field]) => (isNumbers(field) ? `${name} ${preview(field)}` : name));
  return shown(fields.join(", "));
}
