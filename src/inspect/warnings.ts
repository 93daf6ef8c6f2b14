// Signs that the bytes are not the numbers themselves.
import { joinBytes } from "../core/arrays.js";
import type { Suggestion } from "../core/errors.js";
import { PRINTABLE } from "../core/unicode.js";
import { hexByte } from "../formats/header.js";
import type { DigitEncoding } from "../recognition/digits.js";
import { recognise } from "../recognition/recognise.js";
import { encodingOf, headText } from "./sampling/text.js";

export interface Warning {
  code: "COMPRESSED" | "TEXT_ENCODED" | "NEWLINE_DAMAGE" | "UTF8_DAMAGE" | "OTHER_FORMAT" | "RECORDS";
  message: string;
  /** How to read the rows, where the bytes leave no doubt of that. */
  suggestion?: Suggestion;
  /** With `RECORDS`, the bytes in one record. */
  size?: number;
  /** With `RECORDS`, the first few records in hex, up to 32 bytes of each. */
  records?: string[];
}

/** How much of a row is searched for line ends. */
const NEWLINE_BYTES = 16 * 1024;
/** Fewer bytes than this are all printable too often by chance. */
const FEWEST_TEXT_BYTES = 16;
const SHOWN_RECORDS = 4;
const SHOWN_BYTES = 32;

export function textWarning(kind: DigitEncoding | "plain"): Warning {
  const fact = `This is ${kind} text, not raw bytes.`;
  if (kind === "plain") return { code: "TEXT_ENCODED", message: fact };
  const suggestion = { options: { encoding: kind } };
  return { code: "TEXT_ENCODED", message: `${fact} Read it with encoding: "${kind}".`, suggestion };
}

const LIST_DOUBTS = {
  bytes: " All fit in a byte, so they may be the bytes of other values.",
  heading: " Its first line counts from 0, and may be a heading as pandas writes one.",
};

export function listWarning(doubt: keyof typeof LIST_DOUBTS | undefined): Warning {
  return {
    code: "TEXT_ENCODED",
    message: `This is a list of numbers, not raw bytes.${doubt ? LIST_DOUBTS[doubt] : ""}`,
  };
}

export function recordsWarning(rows: readonly Uint8Array[], size: number): Warning {
  const bytes = joinBytes(rows.slice(0, SHOWN_RECORDS).map((row) => row.subarray(0, SHOWN_RECORDS * size)));
  const records = Array.from({ length: Math.min(SHOWN_RECORDS, bytes.length / size) }, (_, index) => {
    const shown = bytes.subarray(index * size, index * size + Math.min(size, SHOWN_BYTES));
    return Array.from(shown, hexByte).join("");
  });
  const message = `These look like structs of ${size} bytes, with fields of unlike types. Read them with record(...).`;
  return { code: "RECORDS", message, size, records };
}

/** The warning for the first row that is damaged, or is bytes as another program prints them. */
function findingWarning(rows: readonly Uint8Array[], kind: "damage" | "text"): Warning | undefined {
  const [finding] = rows.flatMap((row) => recognise(row, [kind]) ?? []);
  return (
    finding && {
      code: kind === "text" ? "TEXT_ENCODED" : "UTF8_DAMAGE",
      message: `This is ${finding.name}. ${finding.advice}`,
    }
  );
}

/** For text that spells no bytes. */
export function plainTextWarnings(rows: readonly Uint8Array[]): Warning[] {
  return [findingWarning(rows, "damage") ?? findingWarning(rows, "text") ?? textWarning("plain")];
}

/** `unwrapped` says that the rows were inflated or spelled in a string, so that no option can read text in them. */
export function findWarnings(rows: readonly Uint8Array[], unwrapped: boolean): Warning[] {
  const texts = rows.map(headText);
  const isText = (text: string | undefined): text is string => text !== undefined && PRINTABLE.test(text);
  if (texts.every(isText) && rows.every(endsAsText) && texts.join("").length >= FEWEST_TEXT_BYTES) {
    if (unwrapped) return [{ code: "TEXT_ENCODED", message: "What it holds is text, not raw bytes." }];
    const encoding = encodingOf(texts);
    return encoding ? [textWarning(encoding)] : plainTextWarnings(rows);
  }
  const warnings: Warning[] = [];
  if (hasNewlineDamage(rows)) {
    const message = "Every 0a follows a 0d, so this was written in text mode. Replace each 0d 0a with 0a.";
    warnings.push({ code: "NEWLINE_DAMAGE", message });
  }
  const damage = texts.every((text) => text !== undefined) && findingWarning(rows, "damage");
  return damage ? [...warnings, damage] : warnings;
}

/** Numbers may follow a long header of text, as in FITS. A C string's final zero is let pass. */
function endsAsText(row: Uint8Array): boolean {
  return row.subarray(-1024, -1).every((byte) => byte >= 9);
}

/** One such pair happens by chance, so alone it counts only where it leaves a row's length odd. */
function hasNewlineDamage(rows: readonly Uint8Array[]): boolean {
  let pairs = 0;
  for (const row of rows) {
    const head = row.subarray(0, NEWLINE_BYTES);
    for (let at = head.indexOf(0x0a); at >= 0; at = head.indexOf(0x0a, at + 1)) {
      if (head[at - 1] !== 0x0d) return false;
      pairs += row.length % 2 === 1 ? 2 : 1;
    }
  }
  return pairs >= 2;
}
