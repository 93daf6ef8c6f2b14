// Whether texts are hex, base64 or base2. The alphabets overlap, and many names, ids and dates fit one.
import { UUID } from "../core/digits.js";
import { unlessRefused } from "../core/errors.js";
import { blobBytes } from "../input/to-bytes.js";

/** From the narrowest alphabet to the widest. */
export const ENCODINGS = ["base2", "hex", "base64"] as const;
export type DigitEncoding = (typeof ENCODINGS)[number];

export interface Digits {
  /** The narrowest encoding that reads the texts, or else the narrowest whose alphabet they keep to. */
  readonly encoding: DigitEncoding;
  /** Whether it reads them all. */
  readonly isValid: boolean;
  /** Whether all start with `\x`, `0x` or `x'`. */
  readonly isMarked: boolean;
  /** Whether no other encoding may be meant. */
  readonly isSure: boolean;
  /** Whether they look like names or codes too, and whether like numbered ids, such as `AC000001`. */
  readonly mayBeNames: boolean;
  readonly areIds: boolean;
}

/** How much of a text is judged. */
const HEAD_LENGTH = 4096;
/** Fewer digits fit several encodings by chance. */
const FEWEST_DIGITS = 16;
const FEWEST_IDS = 8;
const MARK = /^\s*([\\0]x|x')/i;
const ALPHABETS = { base2: /^[01\s]*$/, hex: /^\s*([\\0]x|x')?[\da-f\s:-]*('\s*)?$/i, base64: /^[\w+/\s=-]*$/ };
const MARKED_LINES = /^0x[\da-f]{8,}$/im;

export const spelledBytes = (text: string, encoding: DigitEncoding): Uint8Array | undefined =>
  unlessRefused(() => blobBytes(text, { encoding, backend: "js" }));

export function digitsIn(texts: readonly string[]): Digits | undefined {
  const heads = texts.map(wholeDigits);
  const fitting = ENCODINGS.filter((encoding) => heads.every((head) => ALPHABETS[encoding].test(head)));
  if (fitting.length === 0) return undefined;
  const starts = texts.map((text) => text.slice(0, HEAD_LENGTH));
  const areOther = starts.every((text) => UUID.test(text)) || starts.some(hasUnevenWords);
  const valid = areOther ? undefined : fitting.find((encoding) => reads(heads, starts, encoding));
  const encoding = valid ?? fitting.find((other) => other !== "base2") ?? "hex";
  const isMarked = encoding === "hex" && starts.every((text) => MARK.test(text) || text === "");
  return {
    encoding,
    isValid: valid !== undefined,
    isMarked,
    isSure:
      isMarked ||
      isUnmistakable(
        starts
          .join("")
          .replace(/^\s+|[\r\n]/g, "")
          .trimEnd(),
        encoding,
      ),
    mayBeNames: !isMarked && !areUnlikeNames(texts, encoding),
    areIds: new Set(starts).size >= FEWEST_IDS && areNumbered(starts),
  };
}

/** Whether short texts are a word and a number, or else differ only in their decimal digits. */
function areNumbered(texts: readonly string[]): boolean {
  if (texts.every((text) => /^[a-z]{0,8}[-_]?\d{1,24}$/i.test(text))) return true;
  return texts[0].length <= FEWEST_DIGITS && new Set(texts.map((text) => text.replace(/\d/g, "0"))).size === 1;
}

/** The start of a long text, cut between two bytes in any of the encodings. */
function wholeDigits(text: string): string {
  if (text.length < HEAD_LENGTH - 4) return text;
  const digits = text.slice(0, HEAD_LENGTH).replace(MARK, "").replace(/\s/g, "");
  return digits.slice(0, digits.length - (digits.length % 24));
}

/** Whether a text is decimal integers. Hex comes in words of one even length, but for the last. */
function hasUnevenWords(text: string): boolean {
  const words = /^[\d\s-]+$/.test(text) ? text.trim().split(/\s+/).slice(0, -1) : [];
  return words.some(({ length }) => length !== words[0].length || length % 2 === 1);
}

function reads(heads: readonly string[], starts: readonly string[], encoding: DigitEncoding): boolean {
  // Zeros alone say nothing for base2.
  if (encoding === "base2" && !heads.some((head) => head.length >= 32 && head.includes("1"))) return false;
  if (encoding === "base64") {
    // Words are valid base64 too. So are lines of 0x…, which are a cell each.
    if (!heads.some((head) => /[A-Z]/.test(head)) || starts.some((text) => /\S \S/.test(text))) return false;
    if (starts.every((text) => MARKED_LINES.test(text))) return false;
  }
  const spelled = heads.map((head) => spelledBytes(head, encoding));
  return !spelled.includes(undefined) && spelled.some((bytes) => bytes?.length);
}

function isUnmistakable(text: string, encoding: DigitEncoding): boolean {
  if (text.length < FEWEST_DIGITS || /^[01]+$/.test(text)) return false;
  const share = (characters: RegExp): number => (text.match(characters)?.length ?? 0) / text.length;
  // Base64 of round numbers is valid hex, as its A stands for zero bits.
  if (encoding === "hex") return /^([\da-f]+|[\dA-F]+)$/.test(text) && share(/A/g) < 1 / 4;
  // Hex with a damaged digit is valid base64.
  return /^[\w+/-]+=*$/.test(text) && share(/[\da-f]/g) < 3 / 4 && share(/[\dA-F]/g) < 9 / 10;
}

function areUnlikeNames(texts: readonly string[], encoding: DigitEncoding): boolean {
  if (!texts.some(({ length }) => length >= FEWEST_DIGITS)) return false;
  const has = (pattern: RegExp): boolean => texts.some((text) => pattern.test(text));
  // A UUID without its dashes has 32 digits.
  if (encoding === "hex") return has(/[a-f]/i) && !has(/[-:]/) && texts.some(({ length }) => length !== 32);
  const isWhole = texts.every((text) => text.replace(/\s/g, "").length % 4 === 0);
  return encoding === "base64" && isWhole && (has(/=/) || (has(/[a-z]/) && has(/\d/) && has(/[+/]/)));
}
