// What the worker does with a plain file or the built-in data: one comparison for each size.
import { decode, type Format, type NumberArray, type SwapWidth } from "blobcodec";
import { type Comparison, compare } from "blobcodec/compare";
import { parseFormat } from "blobcodec/formats";
import { SIZES, sampleBytes, sampleCell } from "../../src/cli/compare/samples.js";
import { sizeText } from "../../src/cli/compare/words.js";
import { countOf, isBare, isNumbers, recordIn, type Values } from "../../src/cli/values.js";

export type FormatCall = "decode" | "decodeColumn" | "encode" | "encodeColumn";
type Cell = Uint8Array | string;

export interface Progress {
  readonly result: Comparison;
  /** Says what data has been timed so far. */
  readonly scope: string;
}

/** Gives the cell that holds `count` values, from the value at `start`. */
type Cutter = (start: number, count: number) => Cell;

const ROW_LENGTH = 200;
const BUILT_IN = "The built-in data was timed.";

/** The counts of units of `size` bytes that make each size, up to all `most` that there are. */
function countsUpTo(most: number, size: number): number[] {
  const counts = SIZES.map((bytes) => Math.min(Math.floor(bytes / size), most));
  return [...new Set(counts)].filter((count) => count > 0);
}

function partText(timed: number, { length }: Uint8Array): string {
  if (timed >= length) return `Parts of the file were timed, up to all of its ${sizeText(length)}.`;
  return `Only the first ${sizeText(timed)} of the file's ${sizeText(length)} were timed.`;
}

const decodedSize = (values: Values, format: Format): number =>
  isNumbers(values) ? values.BYTES_PER_ELEMENT : (recordIn(format)?.size ?? 1);

const takesRows = (call: FormatCall): boolean => call === "decodeColumn" || call === "encodeColumn";

function cellsFor(call: FormatCall, count: number, cut: Cutter): Cell[] {
  if (!takesRows(call)) return [cut(0, count)];
  const starts = Array.from({ length: Math.ceil(count / ROW_LENGTH) }, (_, row) => row * ROW_LENGTH);
  return starts.map((start) => cut(start, Math.min(ROW_LENGTH, count - start)));
}

function compareOn(call: FormatCall, cells: readonly Cell[], format: Format): Promise<Comparison> {
  if (call === "decode") return compare(call, cells[0], format);
  if (call === "decodeColumn") return compare(call, cells, format);
  const rows: NumberArray[] = cells.map((cell) => decode(cell, format));
  return call === "encode" ? compare(call, rows[0], format) : compare(call, rows, format);
}

async function* onBuiltIn(call: FormatCall, format: Format): AsyncGenerator<Progress> {
  const size = decodedSize(decode(sampleCell(format, ROW_LENGTH), format), format);
  for (const count of countsUpTo(Infinity, size)) {
    const cells = cellsFor(call, count, (_, length) => sampleCell(format, length));
    yield { result: await compareOn(call, cells, format), scope: BUILT_IN };
  }
}

async function* onFile(call: FormatCall, format: Format, bytes: Uint8Array): AsyncGenerator<Progress> {
  // The guard and the check of the length need the whole file.
  const all = decode(bytes, format);
  if (countOf(all) === 0) throw new Error("The file holds no values.");
  const storedSize = bytes.length / countOf(all);
  if (!isBare(format) || !Number.isInteger(storedSize)) {
    const scope = `This format cannot be cut to sizes, so the whole file of ${sizeText(bytes.length)} was timed.`;
    yield { result: await compareOn(call, [bytes], format), scope };
    return;
  }
  const cut: Cutter = (start, count) => bytes.slice(start * storedSize, (start + count) * storedSize);
  for (const count of countsUpTo(countOf(all), decodedSize(all, format))) {
    const result = await compareOn(call, cellsFor(call, count, cut), format);
    yield { result, scope: partText(count * storedSize, bytes) };
  }
}

export async function* timeCall(call: FormatCall, formatText: string, file?: File): AsyncGenerator<Progress> {
  const format = parseFormat(formatText);
  yield* file ? onFile(call, format, new Uint8Array(await file.arrayBuffer())) : onBuiltIn(call, format);
}

export async function* timeSwap(width: Extract<SwapWidth, number>, file?: File): AsyncGenerator<Progress> {
  const bytes = file ? new Uint8Array(await file.arrayBuffer()) : sampleBytes(Math.max(...SIZES), width);
  if (bytes.length % width !== 0)
    throw new Error(`The file has ${bytes.length} bytes, which is no multiple of the width ${width}.`);
  for (const count of countsUpTo(bytes.length / width, width)) {
    const result = await compare("swapBytes", bytes.subarray(0, count * width), width);
    yield { result, scope: file ? partText(count * width, bytes) : BUILT_IN };
  }
}
