import { getSystemErrorMap } from "node:util";
import type { BlobError, Suggestion } from "blobcodec";
import { optionFlags, shellWord, shown, withoutQuotes } from "./text.js";

/** A mistake in the arguments, and not in the data. */
export class WrongCall extends Error {}

export function warn(message: string): void {
  process.stderr.write(`blobcodec: warning: ${shown(message)}\n`);
}

/** A system's error in plain words. `action` is such as `read a.db`. */
export function cannot(action: string, error: unknown): unknown {
  const { code = "", errno = 0, message } = error as NodeJS.ErrnoException;
  if (code === "EPIPE" || error instanceof WrongCall) return error;
  const Kind = ["ENOENT", "ENOTDIR", "EISDIR"].includes(code) ? WrongCall : Error;
  const [, words = message] = getSystemErrorMap().get(errno) ?? [];
  return new Kind(`Cannot ${action}: ${words}.`);
}

/** What the command says in place of the library's advice on an option. */
const CURES: Record<string, string> = {
  as: "Give --as to convert.",
  encoding: "Give --encoding hex, base64, bytea, latin1 or base2.",
  guard: "(--no-guard reads it anyway.)",
  nulls: "With --nulls nan and a float result, it is NaN.",
  where: "Leave such rows out with --where, or give another --key.",
};

/** The flags that follow a suggestion. */
function flagsOf({ format, options }: Suggestion): string[] {
  return [...(format ? ["--format", withoutQuotes(format)] : []), ...optionFlags(options)];
}

/** The same error, with a place before its words and a sentence after them. */
export function reworded(error: BlobError, place: string, cure: string): BlobError {
  const around = (words: string): string => `${place}${words}${cure && ` ${cure}`}`;
  return Object.assign(error, { message: around(error.message), fault: around(error.fault) });
}

/** The library's advice names options, which are flags here. */
export function messageOf(error: unknown, hasOffset: boolean): string {
  const { message = String(error), fault, suggestion, option = "" } = error as Partial<BlobError>;
  if (fault === undefined || !(suggestion || CURES[option])) return message;
  const without = suggestion?.format && hasOffset ? ", without --offset" : "";
  const advice = suggestion && `Try ${flagsOf(suggestion).map(shellWord).join(" ")}${without}.`;
  return [fault, advice, suggestion && option === "encoding" ? "" : CURES[option]].filter(Boolean).join(" ");
}

export function explain(error: unknown, args: readonly string[]): { message: string; status: 1 | 2 } {
  // The library throws the last two for a mistake in the call.
  const isMistake = error instanceof WrongCall || error instanceof TypeError || error instanceof RangeError;
  const hasOffset = args.some((arg) => /^--offset(=|$)/.test(arg));
  return { message: messageOf(error, hasOffset), status: isMistake ? 2 : 1 };
}
