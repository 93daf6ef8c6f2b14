import { parseFormat } from "../../src/entries/formats.js";
import { decodeColumn } from "../../src/index.js";

/** Whether a guess gives the same values as the right format. With `null` for that, no guess does. */
export function givesSameValues(guess, right, rows) {
  if (right === null) return false;
  const expected = decodeColumn(rows, parseFormat(right)).values;
  try {
    const { values } = decodeColumn(rows, parseFormat(guess));
    return values.length === expected.length && values.every((value, at) => `${value}` === `${expected[at]}`);
  } catch (error) {
    if (error.name === "BlobError") return false;
    throw error;
  }
}
