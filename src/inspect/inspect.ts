import type { BlobInput, Format } from "../core/types.js";
import { definitionOf } from "../formats/numbers.js";
import { parseFormat } from "../parsing/parse-format.js";
import { guard, isGuarded } from "../recognition/guard.js";
import type { Match } from "./candidates/headers.js";
import { findOtherFormats, signatureWarning } from "./candidates/other-formats.js";
import { findStruct } from "./candidates/structs.js";
import { guessFormats } from "./guesses.js";
import { findCompression } from "./sampling/compression.js";
import { Lengths } from "./sampling/lengths.js";
import { findList } from "./sampling/lists.js";
import { preview } from "./sampling/preview.js";
import { takeSample } from "./sampling/sample.js";
import { findWarnings, listWarning, plainTextWarnings, recordsWarning, textWarning, type Warning } from "./warnings.js";

/** What `inspect` found. */
export interface Inspection {
  /** Best first. Each reads every sampled row, and a bare number format fits the lengths of all the rest too. */
  guesses: {
    /** The source text of a format, such as `f64be` or `zlib("f32le")`. `parseFormat` reads it. */
    format: string;
    /** The chance, from 0 to 1, that it gives the right values. Below 0.5 the bytes do not settle it. */
    confidence: number;
    /** The first values of the first row that has any. */
    preview: (number | bigint)[];
    /** How many bytes the format leaves out at the end of each row, if it leaves out any. */
    trailer?: number;
  }[];
  /** Signs that the bytes are not the numbers themselves. */
  warnings: Warning[];
}

/** What is left of a confidence in bytes that are damaged, text or of another format, or would not inflate. */
const AFTER_WARNING = 0.25;

/**
 * Guesses the format of a blob, or of the rows of a column, from the lengths of all and a bounded sample. Bytes that
 * fit no format give warnings or a low confidence, not an error.
 *
 * @throws {BlobError} `BAD_INPUT` for a cell that is no blob, or `TOO_LARGE` for one past 4 GiB or too many rows.
 * @example
 * const cell = encode([0.5, -2], npy("f32"));
 * const [{ format }] = inspect(cell).guesses;
 * codec(parseFormat(format)).decode(cell); // → Float32Array [0.5, -2]
 */
export function inspect(blobs: BlobInput | Iterable<BlobInput | null | undefined>): Inspection {
  const sample = takeSample(blobs);
  const { text } = sample;
  const encoding = text === "plain" ? undefined : text;
  const compression = text === "plain" ? undefined : findCompression(sample.rows);
  const opened = compression?.opened;
  const contents = opened ? { rows: opened.rows, lengths: Lengths.of(opened.rows) } : sample;
  const spelled = encoding ? [textWarning(encoding)] : [];
  const packed = compression ? [compression.warning] : [];
  const nameOf = (format: Format): string => definitionOf(opened ? opened.wrap(format) : format).name;
  /** A format is suggested with all that lies around it. */
  const advised = (warning: Warning, inner = warning.suggestion): Warning => {
    if (!inner?.format) return warning;
    const options = { ...inner.options, ...(encoding && { encoding }) };
    const format = nameOf(parseFormat(inner.format));
    return { ...warning, suggestion: Object.keys(options).length > 0 ? { format, options } : { format } };
  };

  const list = findList(sample.plain ?? contents.rows);
  if (list) {
    const { format, options, doubt, preview } = list;
    const suggestion = doubt ? undefined : { format: definitionOf(format).name, options };
    return {
      guesses: [{ format: nameOf(format), confidence: doubt ? 0.45 : 0.99, preview, ...trailerOf(opened?.tail) }],
      warnings: [...spelled, ...packed, advised(listWarning(doubt), suggestion)],
    };
  }
  if (contents.rows.length === 0) return { guesses: [], warnings: [...spelled, ...packed] };

  const others = findOtherFormats(text === "plain" ? [] : contents.rows);
  const matches = guessFormats(contents, others.values);
  const [best] = matches;
  let faults: Warning[] = [];
  if (text === "plain") faults = plainTextWarnings(contents.rows);
  // A header that checks out explains what looked like text or damage.
  else if (others.warnings.length === 0 && (best.confidence <= 0.9 || best.definition.bare)) {
    faults = findWarnings(contents.rows, spelled.length + packed.length > 0);
  }

  const isHeaded = !best.definition.bare && best.confidence >= 0.7;
  const isUnexplained = !isHeaded && faults.length + others.warnings.length === 0 && (!compression || opened);
  const struct = isUnexplained ? findStruct(contents, best.definition.bare ? 1 : 2) : undefined;
  if (struct) faults = [recordsWarning(contents.rows, struct.size)];

  const weight = ({ definition, confirmed }: Match): number => {
    if (compression?.signature || !others.mayHoldRun || (others.headed && definition.bare)) return 0;
    const doubted =
      sample.areIds || (compression && !opened) || faults.length > 0 || (others.warnings.length > 0 && !confirmed);
    return doubted ? AFTER_WARNING : 1;
  };
  // Where a warning says what the rows are, no guess is meant to be followed.
  const readable = matches.filter((match) => weight(match) < 1 || !isRefused(contents.rows, match));
  const weighed = readable.map((match) => ({ ...match, confidence: match.confidence * weight(match) }));
  if (struct?.guess) {
    weighed.push({ definition: definitionOf(parseFormat(struct.guess.format)), confidence: struct.guess.confidence });
  }
  const guesses = weighed
    .sort((a, b) => b.confidence - a.confidence)
    .map(({ definition, confidence, tail }) => ({
      format: nameOf(definition),
      confidence: Math.round(100 * confidence) / 100,
      preview: preview(contents.rows, definition),
      ...trailerOf(opened ? opened.tail : tail),
    }));

  // Only a header that names the values' type makes a format sure.
  const stated = best.stated && weight(best) === 1 ? { format: best.definition.name } : undefined;
  const named = compression?.signature ? [signatureWarning(compression.signature)] : others.warnings;
  const around = [...packed, ...named].map((warning) => advised(warning, warning.suggestion ?? stated));
  return { guesses, warnings: [...spelled, ...around, ...faults] };
}

function isRefused(rows: readonly Uint8Array[], { definition }: Match): boolean {
  const isJudged = definition.kind === "bare" && isGuarded(definition.element);
  return isJudged && rows.some((row) => guard(row, definition, { fixedFormat: true }));
}

const trailerOf = (trailer = 0): { trailer?: number } => (trailer > 0 ? { trailer } : {});
