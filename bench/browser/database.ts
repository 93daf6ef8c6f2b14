// What the worker does with a SQLite file: list its columns, look at one, and time its load.
import { decode, type Format } from "blobcodec";
import { compare } from "blobcodec/compare";
import { parseFormat } from "blobcodec/formats";
import { inspect } from "blobcodec/inspect";
import { readBatches, type SqliteFile, type SqliteFileReader, sqliteFile } from "blobcodec/sqlite";
import { countOf, isNumbers, type Values } from "../../src/cli/values.js";
import type { Progress } from "./jobs.js";
import type { Source } from "./source.js";

declare const FileReaderSync: new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer };

export interface ColumnName {
  readonly table: string;
  readonly column: string;
}

export interface FirstRow {
  /** The first of its `count` values. */
  readonly values: readonly number[];
  readonly count: number;
  /** Of records, the first field of numbers is shown. */
  readonly field: string | undefined;
}

type Cell = Uint8Array | string;

const SAMPLE = { rows: 64, bytes: 2 ** 22 };
const MOST_PLOTTED = 2000;

function readerOf(file: File): SqliteFileReader {
  return {
    size: file.size,
    read(into, position) {
      const part = new FileReaderSync().readAsArrayBuffer(file.slice(position, position + into.length));
      into.set(new Uint8Array(part));
      return part.byteLength;
    },
  };
}

/** A look at the first rows need not read the whole file. */
const openInParts = ({ file, wal }: Source): SqliteFile =>
  sqliteFile(readerOf(file), { wal: wal ? readerOf(wal) : null });

function* cellsOf(db: SqliteFile, { table, column }: ColumnName): Generator<unknown> {
  for (const batch of readBatches(db, { table, fields: { [column]: "value" }, rows: SAMPLE.rows }))
    yield* batch[column] as unknown[];
}

/** The first cells that are not NULL or empty. */
function sampleOf(source: Source, name: ColumnName): Cell[] {
  const cells: Cell[] = [];
  let bytes = 0;
  for (const cell of cellsOf(openInParts(source), name)) {
    if (cell === null) continue;
    if (typeof cell !== "string" && !(cell instanceof Uint8Array))
      throw new Error("This column holds single numbers, not blobs. Pick another.");
    if (cell.length > 0) cells.push(cell);
    bytes += cell.length;
    if (cells.length === SAMPLE.rows || bytes >= SAMPLE.bytes) break;
  }
  if (cells.length === 0) throw new Error("This column holds no values. Pick another.");
  return cells;
}

function startsWithBlobs(db: SqliteFile, { table, column }: ColumnName): boolean {
  try {
    const [batch] = readBatches(db, { table, fields: { [column]: "value" }, rows: SAMPLE.rows });
    return (batch[column] as unknown[]).some((cell) => cell instanceof Uint8Array);
  } catch {
    // One column's fault must not hide the others. It is shown when that column is picked.
    return false;
  }
}

/** Columns of blobs come first. */
export function listColumns(source: Source): ColumnName[] {
  const db = openInParts(source);
  const all = db.tables().flatMap(({ name, columns }) => columns.map((column) => ({ table: name, column })));
  const ofBlobs = all.filter((name) => startsWithBlobs(db, name));
  return [...new Set([...ofBlobs, ...all])];
}

export function guessFormat(source: Source, name: ColumnName): string | undefined {
  return inspect(sampleOf(source, name)).guesses[0]?.format;
}

/** Hex or base64 cannot be named in a format, and the page has no field for options. */
function optionsFor(cells: readonly Cell[]) {
  const encodings = inspect(cells).warnings.map(({ suggestion }) => suggestion?.options?.encoding);
  return { encoding: encodings.find(Boolean) };
}

export function firstRow(source: Source, name: ColumnName, format: string): FirstRow {
  const cells = sampleOf(source, name);
  const row = decode(cells[0], parseFormat(format), optionsFor(cells)) as Values;
  const [field, numbers] = isNumbers(row)
    ? [undefined, row]
    : (Object.entries(row).find(([, values]) => isNumbers(values)) ?? []);
  const shown = numbers && isNumbers(numbers) ? [...numbers.subarray(0, MOST_PLOTTED)] : [];
  return { values: shown.map(Number), count: countOf(row), field };
}

export async function* timeLoad(source: Source, name: ColumnName, formatText: string): AsyncGenerator<Progress> {
  const format: Format = parseFormat(formatText);
  const options = { ...name, format, ...optionsFor(sampleOf(source, name)) };
  const db = sqliteFile(await source.file.arrayBuffer(), { wal: (await source.wal?.arrayBuffer()) ?? null });
  const result = await compare("readColumn", db, options);
  const rows = `${result.rows.toLocaleString("en")} ${result.rows === 1 ? "row" : "rows"}`;
  yield { result, scope: `The whole column, ${rows}, was loaded from the file's bytes in memory.` };
}
