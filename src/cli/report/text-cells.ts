// Whether a column of text is worth reporting. Many names, ids and dates are valid hex or base64 too.
import type { Inspection } from "blobcodec/inspect";

const SURE = 0.8;
/** Shorter cells are codes and names, unless their values say otherwise. */
const FEWEST_DIGITS = 16;

/** Whether a text starts as a list, hex or base64 may. */
export const mayHoldValues = (text: string): boolean =>
  /^\s*([-+.\d[{(]|\\x|x'|nan|inf|[\w+/-]*=*\s*$|[\w+/-]{16})/i.test(text.slice(0, 64));

export function holdsValues(texts: readonly string[], { guesses: [best], warnings }: Inspection): boolean {
  if (!best) return false;
  if (best.confidence >= SURE || texts.every((text) => /^(\\x|x'|$)/i.test(text))) return true;
  const encoding = warnings[0]?.suggestion?.options?.encoding;
  // Of plain text, only a list gets such a confidence.
  if (!encoding) return best.confidence > 0.4;
  if (!texts.some(({ length }) => length >= FEWEST_DIGITS)) return false;
  const has = (pattern: RegExp): boolean => texts.some((text) => pattern.test(text));
  // A UUID without its dashes has 32 digits.
  if (encoding === "hex") return has(/[a-f]/i) && !has(/[-:]/) && texts.some(({ length }) => length !== 32);
  const isWhole = texts.every((text) => text.replace(/\s/g, "").length % 4 === 0);
  return encoding === "base64" && isWhole && (has(/=/) || (has(/[a-z]/) && has(/\d/) && has(/[+/]/)));
}
