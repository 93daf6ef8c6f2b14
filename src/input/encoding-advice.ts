// An `encoding` is about the whole cell, so it is suggested here, and only after it has been tried.
import { BlobError, restate, unlessRefused } from "../core/errors.js";
import type { BlobInput } from "../core/types.js";
import { type FormatDefinition, type ReadContext, transforms, wrappersOf } from "../formats/definition.js";
import { readLayout } from "../formats/read.js";
import { guard, isGuarded } from "./guard.js";
import { areLikely } from "./signs.js";
import { textInBytes } from "./text-in-bytes.js";
import { blobBytes, type TextSettings, toBytes } from "./to-bytes.js";

/** Fewer digits fit several encodings by chance. */
const FEWEST_DIGITS = 16;
const HEAD_LENGTH = 512;

/** The encoding that a text is surely in, if any. Hex is also valid base64, and base64 of round numbers is valid hex. */
function encodingOf(text: string): "hex" | "base64" | undefined {
  const head = text
    .slice(0, HEAD_LENGTH)
    .trim()
    .replace(/[\r\n]/g, "");
  if (/^(\\x|0x|x')[\da-f]+'?$/i.test(head)) return "hex";
  if (head.length < FEWEST_DIGITS || /^[01]+$/.test(head)) return undefined;
  const share = (characters: RegExp): number => (head.match(characters)?.length ?? 0) / head.length;
  // In base64, A stands for zero bits.
  if (/^([\da-f]+|[\dA-F]+)$/.test(head)) return share(/A/g) < 1 / 4 ? "hex" : undefined;
  // Hex with a damaged digit is valid base64.
  return /^[\w+/-]+=*$/.test(head) && share(/[\da-f]/g) < 3 / 4 && share(/[\dA-F]/g) < 9 / 10 ? "base64" : undefined;
}

export function adviseEncoding(
  error: BlobError,
  cell: unknown,
  definition: FormatDefinition,
  settings: TextSettings,
  context: ReadContext,
): BlobError {
  const stored = typeof cell === "string" ? undefined : unlessRefused(() => toBytes(cell as BlobInput));
  const text = stored ? textInBytes(stored) : typeof cell === "string" ? cell : undefined;
  const spelled = text === undefined ? undefined : unlessRefused(() => blobBytes(cell, settings));
  if (spelled && spelled.length !== stored?.length) return adviseOnSpelled(error, spelled, settings);

  const encoding = text && encodingOf(text);
  // The caller's own code is not run just for advice.
  const mayTry = encoding && encoding !== settings.encoding && !wrappersOf(definition).some(({ runsCode }) => runsCode);
  const suggestion = mayTry ? tryEncoding(text, encoding, definition, context) : undefined;
  if (suggestion) return restate(error, error.fault, { suggestion, cure: undefined });
  // Text inside a wrapper is out of an encoding's reach.
  return text === undefined && transforms(definition) && error.option === "guard" && !error.suggestion
    ? restate(error, error.fault, { cure: undefined })
    : error;
}

/** For a cell whose text was read, and spelled `bytes`. */
function adviseOnSpelled(error: BlobError, bytes: Uint8Array, { encoding }: TextSettings): BlobError {
  const inner = encodingOf(textInBytes(bytes) ?? "");
  if (!inner) return error;
  const first = `toBytes(cell${encoding ? `, "${encoding}"` : ""})`;
  const cure = `Decode ${first} with encoding: "${inner}".`;
  return restate(error, `${error.fault} It was encoded twice.`, { suggestion: undefined, cure });
}

function tryEncoding(text: string, encoding: "hex" | "base64", definition: FormatDefinition, context: ReadContext) {
  const options = { encoding };
  try {
    const bytes = blobBytes(text, { encoding, backend: "js" });
    if (encodingOf(textInBytes(bytes) ?? "")) return undefined;
    const layout = readLayout(definition, bytes, {
      ...context,
      guard: isGuarded(definition.element) ? guard : undefined,
    });
    const isChecked = definition.kind !== "bare" || context.stride !== undefined;
    return isChecked || areLikely(layout.bytes, layout.element) ? { options } : undefined;
  } catch (error) {
    if (!(error instanceof BlobError)) throw error;
    return error.suggestion?.format ? { format: error.suggestion.format, options } : undefined;
  }
}
