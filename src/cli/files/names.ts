// Node decodes a file's name as UTF-8, with U+FFFD for each byte that does not fit. The result names another file.
import { isUtf8 } from "node:buffer";
import { realpathSync } from "node:fs";
import { WrongCall } from "../failure.js";

const notUtf8 = (name: string): WrongCall =>
  new WrongCall(`Cannot use ${name}: its name is not valid UTF-8, or has the U+FFFD that stands for such bytes.`);

/** An argument's own bytes are gone by now, and `npx` passes on only the U+FFFD. */
export function checkTypedName(path: string): void {
  if (path.includes("\ufffd")) throw notUtf8(path);
}

/** A name that the system gave. */
export function exactName(bytes: Buffer): string {
  if (!isUtf8(bytes)) throw notUtf8(bytes.toString());
  return bytes.toString();
}

/** The absolute path of what exists, with no link in it. */
export const realPath = (path: string): string => exactName(realpathSync.native(path, "buffer"));
