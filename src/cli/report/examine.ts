// Turns a sample into what is reported: the guesses, the values to plot, and the command that reads the column.
import { BlobError, codec, decode, type NumberArray, type TextEncoding } from "blobcodec";
import { parseFormat } from "blobcodec/formats";
import { type Inspection, inspect } from "blobcodec/inspect";
import { possibleDigits } from "../io/saved-text.js";
import { shellWord, sqlName } from "../text.js";
import { findContents } from "./container.js";
import { type Contents, valueSize } from "./contents.js";
import type { Sample } from "./sample.js";

const MOST_PLOTS = 3;
/** Below this, a plot and a command are noise. */
const LIKELY = 0.2;
/** Below this, a warning that the bytes are something else is the answer, and no guess is drawn. */
const DESPITE_WARNING = 0.3;
const PLOTTED_VALUES = 240;

type Warning = Inspection["warnings"][number];
type Options = NonNullable<NonNullable<Warning["suggestion"]>["options"]>;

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
  if (typeof contents === "string") {
    const warnings: Warning[] = [{ code: "OTHER_FORMAT", message: contents }];
    return { ...sample, guesses: [], warnings, encoding: undefined, command: undefined, plots: [] };
  }
  if (contents) return declared(contents, cells[0], sample, path);
  const texts = cells.every(startsAsDigits) ? cells.map(possibleDigits) : [];
  const ofTexts = inspect(texts);
  const encoding = ofTexts.warnings[0]?.suggestion?.options?.encoding;
  const found = encoding ? ofTexts : inspect(cells);
  const warnings = found.warnings.map(inFlags);
  // The end of a long file was not seen, so nothing is known of a trailer.
  const guesses = found.guesses.filter(({ trailer }) => !sample.partial || !trailer);

  const read = (format: string, guard: boolean): NumberArray | undefined =>
    firstValues(encoding ? texts : cells, format, encoding, guard);
  const isOther = !encoding && warnings.some(({ code }) => code === "OTHER_FORMAT" || code === "TEXT_ENCODED");
  const plots: Plot[] = [];
  for (const [rank, { format, confidence }] of guesses.entries()) {
    if (confidence < (rank === 0 && isOther ? DESPITE_WARNING : LIKELY) || plots.length === MOST_PLOTS) break;
    const values = read(format, false);
    const same = plots.find((plot) => `${plot.values}` === `${values}`);
    if (same) same.alike.push({ format, confidence });
    else if (values) plots.push({ format, confidence, alike: [], values });
  }
  const best = plots[0]?.format;
  const suggested = warnings.find(({ suggestion }) => suggestion?.format)?.suggestion;
  let command: string | undefined;
  if (suggested?.format) command = decodeCommand(path, sample, suggested.format, suggested.options);
  else if (best && read(best, true)) command = decodeCommand(path, sample, best, { encoding });
  return { ...sample, guesses, warnings, encoding, command, plots };
}

/** The library's sentence names an option, which is a flag here. */
function inFlags(warning: Warning): Warning {
  const { as, encoding } = warning.suggestion?.options ?? {};
  if (warning.code === "TEXT_ENCODED" && encoding) {
    return { ...warning, message: `This is ${encoding} text, not raw bytes. Read it with --encoding ${encoding}.` };
  }
  return as ? { ...warning, message: `These are .npy arrays of several types. Read them with --as ${as}.` } : warning;
}

/** The finding for a file whose header names its format. */
function declared(contents: Contents, cell: Uint8Array, sample: Omit<Sample, "cells">, path: string): Finding {
  const { start, end, notes, options } = contents;
  const size = options?.stride ?? valueSize(contents.format);
  const count = Math.min(PLOTTED_VALUES, Math.floor(Math.max(Math.min(end, cell.length) - start, 0) / size));
  const values = decode(cell.subarray(start, start + count * size), contents.format, options);
  const guess = { format: `sliced("${contents.format}", ${start}, ${end})`, confidence: 0.99 };
  return {
    ...sample,
    // Without its stride the format gives wrong values, so then only the suggestion has it.
    guesses: options?.stride ? [] : [{ ...guess, preview: [...values.subarray(0, 8)] }],
    warnings: notes.map((message, index) => ({
      code: "OTHER_FORMAT",
      message,
      ...(index === 0 && { suggestion: { format: guess.format, options } }),
    })),
    encoding: undefined,
    command: decodeCommand(path, sample, guess.format, options),
    plots: [{ ...guess, alike: [], values }],
  };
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
  { table, column, mixed, rawText }: Omit<Sample, "cells">,
  format: string,
  options: Options = {},
): string | undefined {
  // No SQL tells text that holds raw bytes from other text.
  if (mixed && rawText) return undefined;
  const names = table === null || column === null ? [path] : [path, table, column];
  const flags = [
    "--format",
    format.replaceAll('"', ""),
    ...Object.entries(options).flatMap(([name, value]) => (value === undefined ? [] : [`--${name}`, `${value}`])),
    ...(mixed && column !== null ? ["--where", `typeof(${sqlName(column)}) = 'blob'`] : []),
  ];
  // After `--`, a name that starts with a dash is no flag.
  const words = names.some((name) => /^-./s.test(name)) ? [...flags, "--", ...names] : [...names, ...flags];
  // npm puts the command on the PATH only for what it runs itself.
  return `${process.env.npm_command ? "npx " : ""}blobcodec decode ${words.map(shellWord).join(" ")}`;
}
