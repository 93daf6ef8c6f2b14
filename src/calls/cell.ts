// What a codec stores: a Buffer, or text.
import { newBuffer } from "../core/arrays.js";
import { asciiText } from "../engine/write-text.js";
import { borrowBytes } from "../input/to-bytes.js";
import type { Encoder } from "./encoder.js";
import { spell } from "./to-text.js";

/** `null` and `undefined` come back as they are. */
export function encodeCell(values: unknown, encoder: Encoder): Uint8Array | string | null | undefined {
  if (values === null || values === undefined) return values;
  const { encoding, backend } = encoder.settings;
  if (!encoding && encoder.definition.kind !== "list") return encoder.encode(values, newBuffer);
  // Anything but a typed array may have getters, and those could use the borrowed bytes too.
  const blob = encoder.encode(values, ArrayBuffer.isView(values) ? borrowBytes : newBuffer);
  return encoding ? spell(blob, encoding, backend) : asciiText(blob);
}
