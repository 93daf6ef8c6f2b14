import type { SwapWidth } from "blobcodec";
import { WrongCall } from "./failure.js";
import { recordIn } from "./values.js";

const WIDTHS = [2, 3, 4, 8, 16] as const;

/** What a swap reverses: groups of a number of bytes, or the numbers of a record. */
export async function readWidth(text: string): Promise<SwapWidth> {
  const width = WIDTHS.find((known) => `${known}` === text);
  if (width) return width;
  // A plain swap need not wait for the formats to load.
  const format = text.includes("(") ? (await import("blobcodec/formats")).parseFormat(text) : undefined;
  const record = format && recordIn(format);
  if (record && record === (format as unknown)) return record;
  const wanted = `one of ${WIDTHS.join(", ")}, or a record with nothing around it`;
  throw new WrongCall(`WIDTH must be ${wanted}; got ${JSON.stringify(text)}.`);
}

export const sizeOf = (width: SwapWidth): number => (typeof width === "number" ? width : (width.size ?? 1));
