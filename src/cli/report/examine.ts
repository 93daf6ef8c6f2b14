// Turns a sample into what is reported: the guesses, the values to plot, and the command that reads the column.
import { decode, type TextEncoding } from "blobcodec";
import { parseFormat } from "blobcodec/formats";
import { type Inspection, inspect } from "blobcodec/inspect";
import { unlessRefused } from "../../core/errors.js";
import { digitsIn } from "../../recognition/digits.js";
import { findContents } from "../containers/container.js";
import { type Contents, valueSize } from "../containers/contents.js";
import { possibleDigits } from "../files/saved-text.js";
import { HEADING_BYTES, opensWithColumnNumbers } from "../sources/headings.js";
import { optionFlags, shellWord, sqlName, withoutQuotes } from "../text.js";
import { isList, slicedFormat } from "../values.js";
import { type FirstValues, firstValues, PLOTTED_VALUES, refusedCell } from "./first-values.js";
import type { Sample } from "./sample.js";
import { strayLine } from "./stray-line.js";
import { holdsValues } from "./text-cells.js";
import { withoutFooter } from "./text-layout.js";

const MOST_PLOTS = 3;
/** Below this, a plot and a command are noise. */
const LIKELY = 0.2;
/** Below this, a warning that the bytes are something else is the answer, and no guess is drawn. */
const DESPITE_WARNING = 0.3;

type Warning = Inspection["warnings"][number];
type Options = NonNullable<NonNullable<Warning["suggestion"]>["options"]>;

export interface Plot extends FirstValues {
  readonly format: string;
  readonly confidence: number;
  /** Lesser guesses that give the same values here. */
  readonly alike: { readonly format: string; readonly confidence: number }[];
}

export interface Finding extends Omit<Sample, "cells">, Inspection {
  /** The encoding of cells that are text. The guesses are then about the bytes that they spell. */
  readonly encoding: TextEncoding | undefined;
  /** The `decode` command for the best guess, unless the guard would refuse that. */
  readonly command: string | undefined;
  /** The first line of a file that the best guess does not read. */
  readonly refusedLine?: number;
  readonly plots: readonly Plot[];
}

/** Nothing for a column of text that holds no values. */
export function examine({ cells: given, ...sample }: Sample, path: string): Finding | undefined {
  if (sample.vectorTable !== undefined) {
    const fact = `sqlite-vec keeps the vec0 table ${sqlName(sample.vectorTable)} here, in chunks with unused places.`;
    return unread(`${fact} Load that extension, and read that table with readTable.`, sample);
  }
  const [file] = given;
  if (sample.table === null && file instanceof Uint8Array) {
    const contents = findContents(asBuffer(file), sample.sizes.most);
    if (typeof contents === "string") return unread(contents, sample);
    if (contents) return declared(contents, file, sample, path);
  }
  const { cells, found, encoding } = inspectCells(sample.lines ? (withoutFooter<unknown>(given) as string[]) : given);
  if (sample.text && !holdsValues(cells as string[], found)) return undefined;
  const advised = encodingIn(found);
  const stray = advised && sample.table === null ? strayLine({ ...sample, cells: given }, advised) : undefined;
  const warnings = found.warnings.map((warning) => inFlags(warning, stray));
  // The end of a long file was not seen, so nothing is known of a trailer.
  const guesses = found.guesses.filter(({ trailer }) => !sample.partial || sample.lines || !trailer);

  const isOther = !encoding && warnings.some(({ code }) => code === "OTHER_FORMAT" || code === "TEXT_ENCODED");
  const suggested = warnings.find(({ suggestion }) => suggestion?.format)?.suggestion;
  const plots: Plot[] = [];
  for (const [rank, { format, confidence }] of guesses.entries()) {
    // The plots of a struct's bytes as one type would only crowd out the structs themselves.
    const least = (rank === 0 && isOther) || warnings.some(({ size }) => size) ? DESPITE_WARNING : LIKELY;
    if (confidence < least || plots.length === MOST_PLOTS) break;
    // In a list, the option also changes what a last separator means.
    const nulls = isList(parseFormat(format)) ? suggested?.options?.nulls : "nan";
    const first = firstValues(cells, format, { encoding, guard: false, nulls });
    const same = plots.find((plot) => `${plot.values}` === `${first?.values}`);
    if (same) same.alike.push({ format, confidence });
    else if (first) plots.push({ format, confidence, alike: [], ...first });
  }

  const finding = { ...sample, guesses, warnings, encoding, command: undefined, plots };
  if (stray !== undefined) return { ...finding, refusedLine: stray };
  const { format = plots[0]?.format, options = {} } = suggested ?? { options: { encoding } };
  if (!format || !(suggested || firstValues(cells, format, options))) return finding;
  // Only a text can have lines passed over, and bare numbers would be read from the first byte.
  if (sample.skip && !sample.lines && !encoding && !isList(parseFormat(format))) return finding;
  const refused = sample.lines ? refusedCell(given, format, options) : undefined;
  if (refused !== undefined) return { ...finding, refusedLine: (sample.skip ?? 0) + refused + 1 };
  const skip = sample.skip || (sample.table === null && needsSkip(given) ? 0 : undefined);
  return { ...finding, command: decodeCommand(path, { ...sample, skip }, format, options) };
}

/** Whether `decode` must be told that the first line of a file, or of its lines, is data. */
function needsSkip(cells: Sample["cells"]): boolean {
  const [first] = cells;
  const isWhole = first instanceof Uint8Array;
  return opensWithColumnNumbers(isWhole ? possibleDigits(first.subarray(0, HEADING_BYTES)) : cells.join("\n"));
}

const encodingIn = ({ warnings }: Inspection) => warnings[0]?.suggestion?.options?.encoding;

/** Bytes that are the digits of an encoding are inspected as strings, so that the guesses are about what they spell. */
function inspectCells(given: Sample["cells"]) {
  const isBytes = (cell: unknown): cell is Uint8Array => cell instanceof Uint8Array;
  if (!given.every(isBytes)) {
    const found = inspect(given);
    return { cells: given, found, encoding: encodingIn(found) };
  }
  const texts = given.every(startsAsDigits) ? given.map(possibleDigits) : [];
  const ofTexts = inspect(texts);
  const encoding = encodingIn(ofTexts);
  return encoding ? { cells: texts, found: ofTexts, encoding } : { cells: given, found: inspect(given), encoding };
}

/** The library's sentence names an option, which is a flag here. `stray` is a line that the encoding does not read. */
function inFlags(warning: Warning, stray: number | undefined): Warning {
  const { as, encoding } = warning.suggestion?.options ?? {};
  if (encoding && stray !== undefined) {
    const message = warning.suggestion?.format
      ? warning.message
      : `This is ${encoding} text, except for line ${stray}.`;
    return { code: warning.code, message };
  }
  if (warning.code === "TEXT_ENCODED" && encoding && !warning.suggestion?.format) {
    return { ...warning, message: `This is ${encoding} text, not raw bytes. Read it with --encoding ${encoding}.` };
  }
  return as ? { ...warning, message: `These are .npy arrays of several types. Read them with --as ${as}.` } : warning;
}

/** The finding for a known kind of file that no format reads. */
function unread(message: string, sample: Omit<Sample, "cells">): Finding {
  const warnings: Warning[] = [{ code: "OTHER_FORMAT", message }];
  return { ...sample, guesses: [], warnings, encoding: undefined, command: undefined, plots: [] };
}

/** The finding for a file whose header names its format. */
function declared(contents: Contents, cell: Uint8Array, sample: Omit<Sample, "cells">, path: string): Finding {
  const { start, end, notes, options } = contents;
  const size = options?.stride ?? valueSize(contents.format);
  const count = Math.min(PLOTTED_VALUES, Math.floor(Math.max(Math.min(end, cell.length) - start, 0) / size));
  const values = unlessRefused(() =>
    decode(cell.subarray(start, start + count * size), contents.format, { ...options, guard: false }),
  );
  if (!values) return unread(`${notes[0]} Its header scales values that float64 cannot hold.`, sample);
  const guess = { format: slicedFormat(contents), confidence: 0.99 };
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
  const start = possibleDigits(cell.subarray(0, 256));
  return start.length >= 8 && digitsIn([start]) !== undefined;
}

function decodeCommand(
  path: string,
  { table, column, mixed, rawText, text, lines, skip }: Omit<Sample, "cells">,
  format: string,
  options: Options = {},
): string | undefined {
  // No SQL tells text that holds raw bytes from other text.
  if (mixed && rawText) return undefined;
  const names = table === null || column === null ? [path] : [path, table, column];
  const flags = [
    "--format",
    withoutQuotes(format),
    ...(lines ? ["--lines"] : []),
    ...(skip === undefined ? [] : ["--skip", `${skip}`]),
    ...optionFlags(options),
    ...(mixed && column !== null ? ["--where", `typeof(${sqlName(column)}) = '${text ? "text" : "blob"}'`] : []),
  ];
  // After `--`, a name that starts with a dash is no flag.
  const words = names.some((name) => /^-./s.test(name)) ? [...flags, "--", ...names] : [...names, ...flags];
  // npm puts the command on the PATH only for what it runs itself.
  return `${process.env.npm_command ? "npx " : ""}blobcodec decode ${words.map(shellWord).join(" ")}`;
}
