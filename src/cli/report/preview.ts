import type { NumberArray } from "blobcodec";
import { numberText } from "../../core/number-text.js";

const VALUES_SHOWN = 4;

/** To nine digits, which is enough to judge a value by. */
export function brief(text: string): string {
  return /^-?\d+$/.test(text) ? text : `${Number(Number(text).toPrecision(9))}`;
}

export function preview(values: NumberArray | null): string {
  if (values === null) return "NULL";
  const first = Array.from({ length: Math.min(values.length, VALUES_SHOWN) }, (_, index) =>
    brief(numberText(values, index)),
  );
  return `[${first.join(", ")}${values.length > VALUES_SHOWN ? ", …" : ""}]`;
}
