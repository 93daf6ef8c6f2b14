// Signs that the bytes are not the numbers themselves.
import { BlobError } from "../core/errors.js";
import type { TextEncoding } from "../core/types.js";
import { looksCompressed } from "../formats/inflate.js";
import { PRINTABLE, UTF8_DAMAGE } from "../input/diagnose.js";
import { toBytes } from "../input/to-bytes.js";

export interface Warning {
  code: "COMPRESSED" | "TEXT_ENCODED" | "NEWLINE_DAMAGE" | "UTF8_DAMAGE";
  message: string;
}

const HEAD_BYTES = 16 * 1024;
/** Fewer bytes than this are all printable too often by chance. */
const FEWEST_TEXT_BYTES = 16;

/** The narrowest encoding in which all the texts are valid. Zeros alone say nothing for base2. */
export function encodingOf(texts: readonly string[]): TextEncoding | undefined {
  return (["base2", "hex", "base64"] as const).find((encoding) => {
    if (encoding === "base2" && !texts.some((text) => text.length >= 32 && text.includes("1"))) return false;
    try {
      return texts.filter((text) => toBytes(text, encoding).length > 0).length > 0;
    } catch (error) {
      if (error instanceof BlobError) return false;
      throw error;
    }
  });
}

export function textWarning(encoding: TextEncoding | undefined): Warning {
  const cure = encoding ? `Pass it as a string, with encoding: "${encoding}".` : "Parse it, or fetch it in binary.";
  return { code: "TEXT_ENCODED", message: `This is ${encoding ?? "plain"} text, not raw bytes. ${cure}` };
}

export function findWarnings(rows: readonly Uint8Array[]): Warning[] {
  const heads = rows.map((row) => row.subarray(0, HEAD_BYTES));
  const texts = heads.map(asUtf8);
  const isText = (text: string | undefined): text is string => text !== undefined && PRINTABLE.test(text);
  if (texts.every(isText) && texts.join("").length >= FEWEST_TEXT_BYTES) {
    // A long row was cut, perhaps inside a byte.
    const whole = (text: string): string =>
      text.length < HEAD_BYTES - 4 ? text : text.replace(/^\s*[\\0]x|\s/g, "").slice(0, 64);
    return [textWarning(encodingOf(texts.map(whole)))];
  }
  const warnings: Warning[] = [];
  // Some writers compress only the cells that it makes smaller, and a raw cell has a header by chance 1 in 8,000.
  if (heads.filter((head) => looksCompressed(head)).length > heads.length / 16) {
    warnings.push({
      code: "COMPRESSED",
      message: "Rows start as zlib or gzip data does. Inflate them, and inspect again.",
    });
  }
  if (hasNewlineDamage(heads)) {
    const message = "Every 0a follows a 0d, so this was written in text mode. Replace each 0d 0a with 0a.";
    warnings.push({ code: "NEWLINE_DAMAGE", message });
  }
  if (texts.every((text) => text !== undefined) && texts.some((text) => text?.includes("\ufffd"))) {
    warnings.push({ code: "UTF8_DAMAGE", message: UTF8_DAMAGE });
  }
  return warnings;
}

/** Raw numbers are almost never valid UTF-8 throughout. `stream` forgives a character that the cut split. */
function asUtf8(bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(new Uint8Array(bytes), {
      stream: bytes.length === HEAD_BYTES,
    });
  } catch {
    return undefined;
  }
}

/** One such pair happens by chance, so alone it counts only where it leaves a row's length odd. */
function hasNewlineDamage(heads: readonly Uint8Array[]): boolean {
  let pairs = 0;
  for (const head of heads) {
    for (let at = head.indexOf(0x0a); at >= 0; at = head.indexOf(0x0a, at + 1)) {
      if (head[at - 1] !== 0x0d) return false;
      pairs += head.length % 2 === 1 ? 2 : 1;
    }
  }
  return pairs >= 2;
}
