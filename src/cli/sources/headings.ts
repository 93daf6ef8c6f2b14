// Lines of heading above a text's values: when to advise `--skip`, and when to insist on it.
import { LINE_END } from "../../core/unicode.js";
import { isColumnNumbers } from "../../recognition/texts.js";
import type { Input } from "../files/input.js";
import { possibleDigits } from "../files/saved-text.js";

const MOST_HEADING_LINES = 64;
const OPENS_WITH_NUMBER = /^[\s[{(]*[-+]?\.?\d/;
/** Some clients put dashes under the names. */
const BLANK_OR_RULE = /^[-\s]*$/;

/**
 * The advice for a fault in the first of `lines`, whose number is `first`. It is given only if a line that `reads`
 * follows. A line that opens with a number is more likely data, and after a `--skip` so is a first line with digits.
 */
export function headingCure(
  lines: readonly string[],
  first: number,
  skip: number,
  reads: (line: string) => boolean,
): string {
  if (skip > 0 && /\d/.test(lines[0])) return "";
  let last = first;
  for (const [place, line] of lines.slice(0, MOST_HEADING_LINES).entries()) {
    if (place > 0 && !BLANK_OR_RULE.test(line) && reads(line))
      return `If ${last === first ? `line ${last} is` : `lines ${first} to ${last} are`} a heading, give --skip ${last}.`;
    if (OPENS_WITH_NUMBER.test(line)) break;
    if (line !== "") last = first + place;
  }
  return "";
}

/** How much of a text's start shows whether it has pandas' heading. */
export const HEADING_BYTES = 2 ** 20;

/** Whether the first of several lines is 0, 1, 2 and so on, as pandas names columns. */
export function opensWithColumnNumbers(text: string): boolean {
  const [first, ...rest] = text.trimStart().split(LINE_END);
  return isColumnNumbers(first.trimEnd()) && rest.some((line) => line.trim() !== "");
}

export async function refuseColumnNumbers(input: Input): Promise<void> {
  // A pipe is waited for only if it starts so.
  if (!/^[,;\t]?0[,;\t]1\b/.test(possibleDigits(await input.head(64)))) return;
  if (!opensWithColumnNumbers(possibleDigits(await input.head(HEADING_BYTES)))) return;
  throw new Error(
    `The first line of ${input.name} counts from 0, as pandas' heading does. Give --skip 1 if it is a heading, or --skip 0 if it is data.`,
  );
}
