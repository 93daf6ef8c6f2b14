// SQLite lets TEXT hold any bytes, and drivers differ on those that are not UTF-8: most replace them, and libsql
// aborts the process. So text is fetched as a blob, beside a flag that says it was text.
import { binaryBytes } from "../../core/binary.js";
import type { Source } from "./source.js";

/** Selects `expression` as `name`, and its flag as `name_text`. */
export function selectSafely(expression: string, name: string, { utf8 }: Source): string {
  if (!utf8) return `${expression} as ${name}`;
  const isText = `typeof(${expression}) = 'text'`;
  return `iif(${isText}, cast(${expression} as blob), ${expression}) as ${name}, iif(${isText}, 1.0, null) as ${name}_text`;
}

let decoder: TextDecoder | undefined;

/** The value that `selectSafely` fetched. */
export function restoreText(value: unknown, isText: unknown): unknown {
  if (!isText) return value;
  decoder ??= new TextDecoder("utf-8", { ignoreBOM: true });
  return decoder.decode(binaryBytes(value));
}
