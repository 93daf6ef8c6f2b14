// The words that the terminal and the page share.
import { counted } from "../text.js";
import type { Finding, Plot } from "./examine.js";
import { preview } from "./preview.js";

export const NO_COLUMNS = "The sampled rows hold no blob, and no text that is a list, hex or base64.";

const UNSETTLED = "The bytes do not settle the format. This may be no array of numbers at all.";

export function titleOf({ table, column }: Finding, fileName: string): string {
  return table === null ? fileName : `${table}.${column}`;
}

export function sizeOf({ table, rows, estimated, sizes: { least, most, sampled }, partial, text }: Finding): string {
  const bytes = `${least === most ? "" : `${least.toLocaleString("en")} to `}${counted(most, "byte")}`;
  if (table === null) return partial ? `${bytes}, of which the start was read` : bytes;
  const sample = sampled < rows ? ` in a sample of ${sampled.toLocaleString("en")}` : "";
  return `${estimated ? "up to " : ""}${counted(rows, "row")}, ${bytes} a ${text ? "text" : "blob"}${sample}`;
}

export function confidenceOf({ confidence, alike }: Plot): string {
  const others = alike.map((guess) => `${guess.format}, ${guess.confidence.toFixed(2)}`).join("; ");
  return `confidence ${confidence.toFixed(2)}${others && ` (the same as ${others})`}`;
}

/** The first values, after the name of their field if they are those of one. */
export const valuesOf = ({ field, values }: Plot): string =>
  `${field === undefined ? "" : `${field} `}${preview(values)}`;

/** The first structs in hex, one under another, below the offset of every fourth byte. */
export function structLines({ warnings }: Finding): string[] {
  const { size = 0, records = [] } = warnings.find(({ code }) => code === "RECORDS") ?? {};
  const rows = records.map((record) => record.match(/.{1,8}/g) ?? []);
  if (rows.length === 0) return [];
  const offsets = rows[0].map((_, word) => `${4 * word}`.padEnd(8)).join(" ");
  return [offsets.trimEnd(), ...rows.map((words) => `${words.join(" ")}${2 * size > records[0].length ? " …" : ""}`)];
}

export function notesOf(finding: Finding): string[] {
  const { warnings, guesses, plots, sizes, mixed, rawText, text, lines, skip, refusedLine } = finding;
  const [best] = plots;
  const notes = warnings.map(({ message }) => message);
  if (rawText) notes.push("Cells of type TEXT hold raw bytes here.");
  if (lines) notes.push("Each line is a cell.");
  if (skip)
    notes.push(
      `The first ${skip === 1 ? "line is" : `${skip} lines are`} passed over as a heading. To keep ${skip === 1 ? "it" : "them"}, give --skip 0.`,
    );
  if (refusedLine) notes.push(`The best guess does not read line ${refusedLine}.`);
  if (mixed && text) notes.push("Some cells are numbers, not text.");
  else if (mixed) notes.push(`Some cells are text or numbers, not ${rawText ? "raw bytes" : "blobs"}.`);
  if (sizes.most === 0) notes.push("There are no bytes to judge.");
  else if (!best && warnings.length === 0) notes.push(guesses.length > 0 ? UNSETTLED : "No format reads this.");
  else if (best?.field !== undefined && best.confidence < 0.5) notes.push("The bytes do not settle the fields.");
  else if (
    best &&
    warnings.every(({ code }) => code !== "TEXT_ENCODED" || finding.encoding) &&
    best.alike.reduce((sum, { confidence }) => sum + confidence, best.confidence) < 0.5
  ) {
    notes.push(UNSETTLED);
  }
  return notes;
}
