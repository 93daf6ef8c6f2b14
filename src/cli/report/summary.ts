// The words that the terminal and the page share.
import { counted } from "../text.js";
import type { Finding, Plot } from "./examine.js";

export const NO_COLUMNS = "The sampled rows hold no blob. Columns of text are not examined.";

const UNSETTLED = "The bytes do not settle the format. This may be no array of numbers at all.";

export function titleOf({ table, column }: Finding, fileName: string): string {
  return table === null ? fileName : `${table}.${column}`;
}

export function sizeOf({ table, rows, estimated, sizes: { least, most, sampled }, partial }: Finding): string {
  const bytes = `${least === most ? "" : `${least.toLocaleString("en")} to `}${counted(most, "byte")}`;
  if (table === null) return partial ? `${bytes}, of which the start was read` : bytes;
  const sample = sampled < rows ? ` in a sample of ${sampled.toLocaleString("en")}` : "";
  return `${estimated ? "up to " : ""}${counted(rows, "row")}, ${bytes} a blob${sample}`;
}

export function confidenceOf({ confidence, alike }: Plot): string {
  const others = alike.map((guess) => `${guess.format}, ${guess.confidence.toFixed(2)}`).join("; ");
  return `confidence ${confidence.toFixed(2)}${others && ` (the same as ${others})`}`;
}

export function notesOf({ warnings, guesses, plots, sizes, mixed, rawText }: Finding): string[] {
  const [best] = plots;
  const notes = warnings.map(({ message }) => message);
  if (rawText) notes.push("Cells of type TEXT hold raw bytes here.");
  if (mixed) notes.push(`Some cells are text or numbers, not ${rawText ? "raw bytes" : "blobs"}.`);
  if (sizes.most === 0) notes.push("There are no bytes to judge.");
  else if (!best && warnings.length === 0) notes.push(guesses.length > 0 ? UNSETTLED : "No format reads this.");
  else if (best && best.alike.reduce((sum, { confidence }) => sum + confidence, best.confidence) < 0.5) {
    notes.push(UNSETTLED);
  }
  return notes;
}
