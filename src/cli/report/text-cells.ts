// Whether a column of text is worth reporting. Many names, ids and dates are valid hex or base64 too.
import type { Inspection } from "blobcodec/inspect";
import { digitsIn } from "../../recognition/digits.js";

const SURE = 0.8;

/** Whether a text starts as a list does, or is digits. */
export const mayHoldValues = (text: string): boolean =>
  /^\s*([-+.\d[{(]|nan|inf)/i.test(text) || digitsIn([text]) !== undefined;

export function holdsValues(texts: readonly string[], { guesses: [best], warnings }: Inspection): boolean {
  if (!best) return false;
  const digits = digitsIn(texts);
  if (best.confidence >= SURE || digits?.isMarked) return true;
  // Of plain text, only a list gets such a confidence.
  return warnings[0]?.suggestion?.options?.encoding ? digits?.mayBeNames === false : best.confidence > 0.4;
}
