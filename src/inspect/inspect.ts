import type { BlobInput } from "../core/types.js";
import { definitionOf } from "../formats/numbers.js";
import { findCompression } from "./compression.js";
import { WIDE_FLOATS } from "./floats.js";
import { guessFormats } from "./guesses.js";
import { Lengths } from "./lengths.js";
import { preview } from "./preview.js";
import { takeSample } from "./sample.js";
import { findWarnings, plainTextWarnings, textWarning, type Warning } from "./warnings.js";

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
  }[];
  /** Signs that the bytes are not the numbers themselves. */
  warnings: Warning[];
}

/** What is left of a confidence in bytes that are damaged, text or of another format, or would not inflate. */
const AFTER_WARNING = 0.25;

/** Guesses the format of a blob, or of the rows of a column, from the lengths of all and a bounded sample. */
export function inspect(blobs: BlobInput | Iterable<BlobInput | null | undefined>): Inspection {
  const sample = takeSample(blobs);
  const { text } = sample;
  if (sample.rows.length === 0) return { guesses: [], warnings: [] };
  const compression = text === "plain" ? undefined : findCompression(sample.rows);
  const opened = compression?.opened;
  const contents = opened ? { rows: opened.rows, lengths: Lengths.of(opened.rows) } : sample;
  const wrappings = [
    ...(text && text !== "plain" ? [textWarning(text)] : []),
    ...(compression ? [compression.warning] : []),
  ];
  if (contents.rows.length === 0) return { guesses: [], warnings: wrappings };

  const matches = guessFormats(contents);
  const wrapped = matches[0].confidence > 0.9 && !matches[0].definition.bare;
  const signs = text === "plain" ? plainTextWarnings(contents.rows) : findWarnings(contents.rows, wrappings.length > 0);
  // A header that checks out explains what looked like text or damage.
  const faults = signs.filter(({ code }) => !wrapped || code === "OTHER_FORMAT");
  const guesses = matches
    .map(({ definition, confidence }) => {
      // Another format may well hold a run of floats.
      const inside = !definition.bare && WIDE_FLOATS.includes(definition.element);
      const doubted = (compression && !opened) || faults.some(({ code }) => code !== "OTHER_FORMAT" || !inside);
      return { definition, confidence: confidence * (doubted ? AFTER_WARNING : 1) };
    })
    .sort((a, b) => b.confidence - a.confidence)
    .map(({ definition, confidence }) => ({
      format: opened ? definitionOf(opened.wrap(definition)).name : definition.name,
      confidence: Math.round(100 * confidence) / 100,
      preview: preview(contents.rows, definition),
    }));
  return { guesses, warnings: [...wrappings, ...faults] };
}
