import type { BlobInput, NumberFormat } from "../core/types.js";
import { definitionOf } from "../formats/numbers.js";
import { matchHeaders } from "./headers.js";
import { rankNumbers } from "./numbers.js";
import { preview } from "./preview.js";
import { runsOf, takeSample } from "./sample.js";
import { findWarnings, textWarning, type Warning } from "./warnings.js";

/** What `inspect` found. */
export interface Inspection {
  /** Best first. A number format fits every row's length; one with a header, every sampled row. */
  guesses: {
    /** The source text of a format for `decode`, such as `f64be` or `npy("f64")`. */
    format: string;
    /** From 0 to 1. Below 0.5 the bytes do not settle it. */
    confidence: number;
    /** The first values of the first row that has any. */
    preview: (number | bigint)[];
  }[];
  /** Signs that the bytes are not the numbers themselves. */
  warnings: Warning[];
}

/** What is left of a confidence in bytes that are compressed, damaged or text. */
const AFTER_WARNING = 0.25;

/** Guesses the format of a blob, or of the rows of a column, from the lengths of all and a bounded sample. */
export function inspect(blobs: BlobInput | Iterable<BlobInput | null | undefined>): Inspection {
  const { rows, divisor, varied, encoding, plainText } = takeSample(blobs);
  if (rows.length === 0) return { guesses: [], warnings: [] };
  const numbers = rankNumbers(runsOf(rows), divisor, varied);
  const headers = matchHeaders(rows, numbers[0].score);
  const header = Math.max(0, ...headers.map(({ confidence }) => confidence));
  const warnings = header > 0.9 ? [] : findWarnings(rows);
  if (plainText && warnings.length === 0) warnings.push(textWarning(undefined));
  const share = (header > 0.4 ? 1 - header : 1) * (warnings.length > 0 ? AFTER_WARNING : 1);

  const bare = numbers.map(({ element, confidence }) => ({
    definition: definitionOf(element.name as NumberFormat),
    confidence: confidence * share,
  }));
  const guesses = [...headers, ...bare]
    .sort((a, b) => b.confidence - a.confidence)
    .map(({ definition, confidence }) => ({
      format: definition.name,
      confidence: Math.round(100 * confidence) / 100,
      preview: preview(rows, definition),
    }));
  return { guesses, warnings: encoding ? [textWarning(encoding), ...warnings] : warnings };
}
