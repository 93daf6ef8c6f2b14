// Turns a sample into what is reported: the guesses, the values to plot, and the command that reads the column.
import { BlobError, codec, decode, type NumberArray, type TextEncoding } from "blobcodec";
import { parseFormat } from "blobcodec/formats";
import { type Inspection, inspect } from "blobcodec/inspect";
import { withFlags } from "../failure.js";
import { possibleDigits } from "../io/saved-text.js";
import { shellWord, sqlName } from "../text.js";
import { type Contents, containerOf, findContents, valueSize } from "./container.js";
import type { Sample } from "./sample.js";

const MOST_PLOTS = 3;
/** Beside the best guess, one below this is not worth a plot. */
const LIKELY = 0.05;
/** Below this, a warning that the bytes are something else is the answer, and no guess is drawn. */
const DESPITE_WARNING = 0.3;
const PLOTTED_VALUES = 240;

export interface Plot {
  readonly format: string;
  readonly confidence: number;
  /** Lesser guesses that give the same values here. */
  readonly alike: { readonly format: string; readonly confidence: number }[];
  /** The first values of the first sampled rows, side by side. */
  readonly values: NumberArray;
}

export interface Finding extends Omit<Sample, "cells">, Inspection {
  /** The encoding of cells that are text. The guesses are then about the bytes that they spell. */
  readonly encoding: TextEncoding | undefined;
  /** The `decode` command for the best guess, unless the guard would refuse that. */
  readonly command: string | undefined;
  readonly plots: readonly Plot[];
}

export function examine({ cells, ...sample }: Sample, path: string): Finding {
  const contents = sample.table === null ? findContents(asBuffer(cells[0]), sample.sizes.most) : undefined;
  if (contents) return declared(contents, cells[0], sample, path);
  const texts = cells.every(startsAsDigits) ? cells.map(possibleDigits) : [];
  const ofTexts = inspect(texts);
  const encoding = /encoding: "(\w+)"/.exec(ofTexts.warnings[0]?.message)?.[1] as TextEncoding | undefined;
  const found = encoding ? ofTexts : inspect(cells);
  const unread = sample.partial ? undefined : unreadContainer(cells, found, sample.table === null);
  if (unread) {
    const message = `This starts as ${unread} does, but is truncated, or laid out in a way that blobcodec does not read.`;
    return {
      ...sample,
      guesses: [],
      warnings: [{ code: "OTHER_FORMAT", message }],
      encoding,
      command: undefined,
      plots: [],
    };
  }
  const warnings = found.warnings.map(({ code, message }) => ({ code, message: withFlags(message) }));
  // The end of a long file was not seen, so nothing is known of a trailer.
  const guesses = found.guesses.filter(({ format }) => !sample.partial || !/, -\d/.test(format));

  const read = (format: string, guard: boolean): NumberArray | undefined =>
    firstValues(encoding ? texts : cells, format, encoding, guard);
  const isOther = !encoding && warnings.some(({ code }) => code === "OTHER_FORMAT" || code === "TEXT_ENCODED");
  const plots: Plot[] = [];
  for (const [rank, { format, confidence }] of guesses.entries()) {
    if (confidence < (rank > 0 ? LIKELY : isOther ? DESPITE_WARNING : 0) || plots.length === MOST_PLOTS) break;
    const values = read(format, false);
    const same = plots.find((plot) => `${plot.values}` === `${values}`);
    if (same) same.alike.push({ format, confidence });
    else if (values) plots.push({ format, confidence, alike: [], values });
  }
  const best = plots[0]?.format;
  const flags = encoding ? ["--encoding", encoding] : [];
  const command = best && read(best, true) ? decodeCommand(path, sample, best, flags) : undefined;
  return { ...sample, guesses, warnings, encoding, command, plots };
}

/** The finding for a file whose header names its format. */
function declared(contents: Contents, cell: Uint8Array, sample: Omit<Sample, "cells">, path: string): Finding {
  const { start, end, note, flags } = contents;
  const size = valueSize(contents.format);
  const count = Math.min(PLOTTED_VALUES, Math.floor(Math.max(Math.min(end, cell.length) - start, 0) / size));
  const values = decode(cell.subarray(start, start + count * size), contents.format);
  const guess = { format: `sliced("${contents.format}", ${start}, ${end})`, confidence: 0.99 };
  return {
    ...sample,
    guesses: [{ ...guess, preview: [...values.subarray(0, 8)] }],
    warnings: [{ code: "OTHER_FORMAT", message: note }],
    encoding: undefined,
    command: decodeCommand(path, sample, guess.format, flags),
    plots: [{ ...guess, alike: [], values }],
  };
}

/** Any guess about such cells would read their header as values, or a part for the whole. */
function unreadContainer(
  cells: readonly Uint8Array[],
  { guesses, warnings }: Inspection,
  isFile: boolean,
): string | undefined {
  const isExplained = guesses[0]?.format.includes("npy(") || warnings.some(({ code }) => code === "OTHER_FORMAT");
  if (cells.length === 0 || isExplained) return undefined;
  if (cells.every((cell) => asBuffer(cell).toString("latin1", 0, 6) === "\x93NUMPY")) return ".npy";
  return isFile ? containerOf(asBuffer(cells[0]))?.name : undefined;
}

const asBuffer = (cell: Uint8Array): Buffer => Buffer.from(cell.buffer, cell.byteOffset, cell.length);

/** Fewer characters than these are digits too often by chance. */
function startsAsDigits(cell: Uint8Array): boolean {
  return /^[\w\s+/=\\:'-]{8,}$/.test(possibleDigits(cell.subarray(0, 256)));
}

function firstValues(
  cells: readonly unknown[],
  format: string,
  encoding: TextEncoding | undefined,
  guard: boolean,
): NumberArray | undefined {
  const field = codec(parseFormat(format), { encoding, guard });
  const values: (number | bigint)[] = [];
  try {
    for (const cell of cells) {
      values.push(...(field.decode(cell)?.subarray(0, PLOTTED_VALUES - values.length) ?? []));
      if (values.length === PLOTTED_VALUES) break;
    }
    const Result = field.decodeColumn([]).values.constructor as new (items: typeof values) => NumberArray;
    return new Result(values);
  } catch (error) {
    if (error instanceof BlobError) return undefined;
    throw error;
  }
}

function decodeCommand(
  path: string,
  { table, column, mixed }: Omit<Sample, "cells">,
  format: string,
  moreFlags: readonly string[],
): string {
  const names = table === null || column === null ? [path] : [path, table, column];
  const flags = [
    "--format",
    format.replaceAll('"', ""),
    ...moreFlags,
    ...(mixed && column !== null ? ["--where", `typeof(${sqlName(column)}) = 'blob'`] : []),
  ];
  // After `--`, a name that starts with a dash is no flag.
  const words = names.some((name) => /^-./s.test(name)) ? [...flags, "--", ...names] : [...names, ...flags];
  // npm puts the command on the PATH only for what it runs itself.
  return `${process.env.npm_command ? "npx " : ""}blobcodec decode ${words.map(shellWord).join(" ")}`;
}
