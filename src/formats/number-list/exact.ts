// One number, from its text to its type, with a single rounding. This is right for every number; the kernel is quicker.
import type { Element } from "../../core/elements.js";
import { BlobError } from "../../core/errors.js";

const DECIMAL = /^[+-]?(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i;
/** JSON has no infinity, so SQLite writes one of these two numbers for it. */
const NOT_FINITE = /^[+-]?(?:nan|inf|infinity|9e999|9\.0e\+999)$/i;
/** A number halfway between two float32 values has fewer digits, so any further ones only say "a little more". */
const TIE_DIGITS = 120;
const LONGEST_INTEGER = 20;

/** Why a type cannot hold a number. It completes "Value 3 is 1.5, …". */
export type Refusal = string;

export const isNumberText = (text: string): boolean => DECIMAL.test(text) || NOT_FINITE.test(text);

/** The value of a text that `isNumberText` accepts. */
export function exactValue(text: string, element: Element): number | bigint | Refusal {
  if (NOT_FINITE.test(text)) {
    if (!element.float) return notInteger(element);
    return /nan/i.test(text) ? NaN : text[0] === "-" ? -Infinity : Infinity;
  }
  if (!element.float) return exactInteger(text, element);
  const value = element.size === 4 ? nearestSingle(text) : Number(text);
  return Number.isFinite(value) ? value : outside(element);
}

/** The value of a number that was parsed already. */
export function fittedValue(value: number, element: Element): number | bigint | Refusal {
  if (element.float) {
    const overflows = element.size === 4 && Math.abs(Math.fround(value)) === Infinity && Number.isFinite(value);
    return overflows ? outside(element) : value;
  }
  if (!Number.isInteger(value)) return notInteger(element);
  if (element.size === 8 && !Number.isSafeInteger(value)) return "a JS number so large that it may have been rounded";
  if (value < element.lowest || value >= element.end) return outside(element);
  return element.size === 8 ? BigInt(value) : value;
}

export function outOfRange(text: string, refusal: Refusal, index: number, place = "", offset?: number): BlobError {
  const shown = text.length > 40 ? `${text.slice(0, 40)}…` : text;
  return new BlobError("OUT_OF_RANGE", `${place}Value ${index} is ${shown}, ${refusal}.`, { index, offset });
}

const notInteger = ({ type }: Element): Refusal => `but ${type} holds integers`;

function outside({ type, float, lowest, end }: Element): Refusal {
  return `outside the range of ${type}${float ? "" : ` (${BigInt(lowest)} to ${BigInt(end) - 1n})`}`;
}

/** The size of a number as `digits` × 10^`tens`, with no zero at either end of the digits. */
function decimalOf(text: string): { digits: string; tens: number } {
  const [, whole, fraction = "", exponent = "0"] = DECIMAL.exec(text) as RegExpExecArray;
  const all = whole + fraction;
  let end = all.length;
  while (all[end - 1] === "0") end--;
  return { digits: all.slice(0, end).replace(/^0+/, ""), tens: Number(exponent) + whole.length - end };
}

function exactInteger(text: string, element: Element): number | bigint | Refusal {
  const { digits, tens } = decimalOf(text);
  if (digits === "") return element.size === 8 ? 0n : 0;
  if (tens < 0) return notInteger(element);
  if (digits.length + tens > LONGEST_INTEGER) return outside(element);
  const value = BigInt(`${text[0] === "-" ? "-" : ""}${digits}${"0".repeat(tens)}`);
  if (value < element.lowest || value >= element.end) return outside(element);
  return element.size === 8 ? value : Number(value);
}

/** Rounding by way of float64 goes wrong only where that lands halfway between two float32 values. */
function nearestSingle(text: string): number {
  const double = Number(text);
  const size = Math.abs(double);
  // For rounding, infinity stands where the next float32 would.
  const nearest = Math.min(Math.fround(size), 2 ** 128);
  const other = size + (size - nearest);
  if (size === nearest || size > 2 ** 128 || Math.fround(other) !== other) return Math.fround(double);
  const excess = excessOver(size, text);
  const chosen = excess === 0n ? nearest : excess > 0n ? Math.max(nearest, other) : Math.min(nearest, other);
  return Math.fround(double < 0 ? -chosen : chosen);
}

/** Has the sign of the text's size less `tie`. Every tie is a multiple of 2^-150. */
function excessOver(tie: number, text: string): bigint {
  const { digits, tens } = decimalOf(text);
  const kept = digits.length > TIE_DIGITS ? `${digits.slice(0, TIE_DIGITS)}1` : digits;
  const power = tens + digits.length - kept.length;
  const scale = 10n ** BigInt(Math.abs(power));
  const [written, halfway] = [BigInt(kept) << 150n, BigInt(tie * 2 ** 150)];
  return power < 0 ? written - halfway * scale : written * scale - halfway;
}
