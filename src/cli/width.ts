import { WrongCall } from "./failure.js";

const WIDTHS = [2, 3, 4, 8, 16] as const;

export type Width = (typeof WIDTHS)[number];

/** What a swap reverses. */
export function readWidth(text: string): Width {
  const width = WIDTHS.find((known) => `${known}` === text);
  if (!width) throw new WrongCall(`WIDTH must be one of ${WIDTHS.join(", ")}; got ${JSON.stringify(text)}.`);
  return width;
}
