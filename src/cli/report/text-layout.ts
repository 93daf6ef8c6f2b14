// How a file of text is laid out: as one value or with a cell on each line, and under how many lines of heading.
import { digitsIn } from "../../recognition/digits.js";
import { isColumnNumbers } from "../../recognition/texts.js";
import { withoutCopyEscape } from "../files/lines.js";

export interface TextLayout {
  /** Whether each line is a cell. */
  readonly lines: boolean;
  /** The lines of heading. */
  readonly skip: number;
}

const NULL = /^(|NULL|\\N)$/;
const LIST = /^[[{(].*[\]})]$/;
const NUMBER = /^"?([-+]?(\.?\d[\d.]*(e[-+]?\d+)?|nan|inf(inity)?)|na)"?$/i;
/** The widths at which xxd, OpenSSL and MIME wrap one value. */
const WRAPPED_WIDTHS = [60, 64, 72, 76];
const LONGEST_NAME = 64;
/** A short line of several words, of which one is neither hex nor a number. */
const FOOTER = /^(?=.{1,80}$)(?=.* ).*\b(?!nan|inf|null)(?![a-f]+\b)[a-z]{3,}\b/i;
const MOST_FOOTER_LINES = 4;
/** Fewer characters are more likely a word or a number than the digits of a cell. */
const FEWEST_DIGITS = 8;

/** `all` are a file's first lines. What the user has `given` stands, and the rest is guessed. */
export function findLayout(all: readonly string[], given: Partial<TextLayout>): TextLayout {
  const lines = all.map((line) => withoutCopyEscape(line.trim()));
  while (lines.at(-1) === "") lines.pop();
  const skip = given.skip ?? headingLines(lines);
  const body = lines.slice(skip);
  if (given.lines || areCells(withoutFooter(body))) return { lines: true, skip };
  const first = body.find(Boolean) ?? "";
  const isValues = NUMBER.test(first.split(/[,;\s]/).find(Boolean) ?? "") || isCell(first);
  return { lines: false, skip: given.skip ?? (isValues ? skip : 0) };
}

/** Comments, then a line of names, and the dashes that some clients put under it. */
function headingLines(lines: readonly string[]): number {
  let count = 0;
  while (lines[count]?.startsWith("#")) count++;
  if (isPandasHeading(lines[count] ?? "", lines[count + 1] ?? "")) return count + 1;
  if (!isNames(lines[count] ?? "")) return count;
  return count + (/^-+$/.test(lines[count + 1] ?? "") ? 2 : 1);
}

/** Under a first line that counts, data would go on counting in its first field. In doubt, `inspect` names both readings. */
function isPandasHeading(line: string, next: string): boolean {
  if (!isColumnNumbers(line)) return false;
  return !/^\d/.test(line) || (/[.e]/i.test(next) && !/^\d+[,;\t]/.test(next));
}

/** A damaged first cell must not pass for a heading, or its row would be lost. */
function isNames(line: string): boolean {
  if (NULL.test(line) || /^([-+.\d[{(\\]|x')/i.test(line)) return false;
  if (line.split(/[,;\t]/).some((name) => name.length > LONGEST_NAME || NUMBER.test(name.trim()))) return false;
  if (line.split(/\s+/).every((word) => NUMBER.test(word))) return false;
  // A name is valid base64 too.
  const isWord = /^([A-Z]?[a-z_]+|[A-Z]+_[A-Z_]+)\d?$/.test(line) && !/^[\da-f]+$/.test(line);
  return !isCell(line) || isWord || (/^[A-Z]+$/.test(line) && line.length % 4 > 0);
}

const digitsOf = (line: string) => (/^$|[\s:]/.test(line) ? undefined : digitsIn([line]));
const isMarked = (line: string): boolean => digitsOf(line)?.isMarked === true;
const isList = (line: string): boolean => LIST.test(line);
const isCell = (line: string): boolean =>
  isList(line) || (line.length >= FEWEST_DIGITS ? digitsOf(line) !== undefined : isMarked(line));

/** Some clients end with words such as `(3 rows affected)`. They must not hide that the lines above are cells. */
export function withoutFooter<Line>(lines: readonly Line[]): readonly Line[] {
  const first = Math.max(1, lines.length - MOST_FOOTER_LINES);
  const footer = lines.slice(first).findIndex((line) => typeof line === "string" && FOOTER.test(line));
  return footer < 0 ? lines : lines.slice(0, first + footer);
}

function areCells(lines: readonly string[]): boolean {
  const cells = lines.filter((line) => !NULL.test(line));
  if (cells.length === 0) return false;
  const hasNulls = lines.some((line) => line !== "" && NULL.test(line));
  // Alone, other forms are read as well from the whole file.
  if (cells.length === 1 && !hasNulls && !cells[0].startsWith("\\x")) return false;
  if (cells.every(isList) || cells.every(isMarked)) return true;
  if (!cells.some((cell) => !NUMBER.test(cell) && isCell(cell)) || !cells.every(digitsOf)) return false;
  return hasNulls || !isWrapped(cells);
}

/** Whether the lines are one value, cut at a fixed width. Its first line may have a mark. */
function isWrapped(lines: readonly string[]): boolean {
  const width = lines[0].length;
  const last = (lines.at(-1) as string).length;
  const isEven = lines.slice(0, -1).every((line) => line.length === width && !line.endsWith("="));
  return isEven && last <= width && (WRAPPED_WIDTHS.includes(width) || (last < width && lines.length > 2));
}
