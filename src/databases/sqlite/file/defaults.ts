// A row from before ALTER TABLE … ADD lacks the column, and gets its default. That is known here only where it is a
// literal that the column's affinity leaves as it is.
import { blobBytes } from "../../../input/to-bytes.js";
import { exactNumber } from "../driver.js";
import type { Token } from "./tokens.js";
import type { Affinity } from "./values.js";

export type Literal = number | bigint | string | Uint8Array | null;

const LOOKS_NUMERIC = /^\s*[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?\s*$/i;

/** The value of the tokens after DEFAULT, or `undefined` where only SQLite can tell. */
export function defaultOf(written: readonly Token[], affinity: Affinity): Literal | undefined {
  let tokens = written;
  while (tokens.length === 1 && tokens[0].kind === "group") tokens = tokens[0].inside;
  const [first, second] = tokens;
  if (tokens.length === 1) return literalOf(first, affinity);
  const isSigned = tokens.length === 2 && (first.shape === "-" || first.shape === "+") && second.kind === "number";
  return isSigned ? numberOf(second.text, first.shape === "-", affinity) : undefined;
}

function literalOf({ kind, text, shape }: Token, affinity: Affinity): Literal | undefined {
  if (shape === "NULL") return null;
  if (shape === "TRUE" || shape === "FALSE") {
    const bit = Number(shape === "TRUE");
    return affinity === "text" ? `${bit}` : bit;
  }
  if (kind === "number") return numberOf(text, false, affinity);
  if (kind === "blob") return blobBytes(text, { encoding: "hex", backend: "js" });
  if (kind === "mark" || /^CURRENT_(TIME|DATE|TIMESTAMP)$/.test(shape)) return undefined;
  // A word or a name stands for its text.
  return affinity === "text" || affinity === "blob" || !LOOKS_NUMERIC.test(text) ? text : undefined;
}

function numberOf(written: string, isNegative: boolean, affinity: Affinity): number | bigint | undefined {
  if (affinity === "text") return undefined;
  const digits = written.replaceAll("_", "");
  if (/^(\d+|0x[\da-f]+)$/i.test(digits)) {
    const integer = isNegative ? -BigInt(digits) : BigInt(digits);
    return integer === BigInt.asIntN(64, integer) ? exactNumber(integer) : undefined;
  }
  const float = isNegative ? -Number(digits) : Number(digits);
  // A numeric affinity makes an integer of a whole float, which shows only in -0 and past 2^53.
  const mayChange =
    Object.is(float, -0) || (affinity !== "real" && Number.isInteger(float) && !Number.isSafeInteger(float));
  return Number.isNaN(float) || (mayChange && affinity !== "blob") ? undefined : float;
}
