// The caller's parameters. Drivers take any lone object for named parameters, and then bind NULL or abort the process.
import { tagOf } from "../../core/arrays.js";
import { binaryBytes } from "../../core/binary.js";
import { mistake } from "../../core/errors.js";

const KINDS = "a number, a bigint, a string, bytes or null";
/** Strings, names and comments are matched too, so that a `?` inside one is passed over. */
const TOKENS = /'[^']*'|"[^"]*"|`[^`]*`|\[[^\]]*\]|--.*|\/\*[\s\S]*?\*\/|\?\d*|[:@]?[\w$\x80-\uffff]+/g;

/** For every driver. libsql gives a blob as an ArrayBuffer, so one may well come back as a parameter. */
export function readParam(param: unknown): unknown {
  if (tagOf(param) === "Date") throw mistake("A parameter", KINDS, param);
  return tagOf(param).endsWith("ArrayBuffer") ? binaryBytes(param) : param;
}

/** The arguments for a libsql statement, or an error where they would make it abort. */
export function libsqlArguments(sql: string, params: readonly unknown[]): readonly unknown[] {
  const [first] = params;
  if (params.length === 1 && tagOf(first) === "Object") {
    for (const value of Object.values(first as object)) checkValue(value);
    if (hasUnnamedPlaceholder(sql)) throw mistake("params", "a list, since where has a ? placeholder", first);
    return params;
  }
  const values = params.flat();
  for (const value of values) checkValue(value);
  // In a list of their own, a lone NULL or blob is not taken for named parameters.
  return [values];
}

function checkValue(value: unknown): void {
  if (value !== null && !["number", "bigint", "string"].includes(typeof value) && !ArrayBuffer.isView(value))
    throw mistake("A parameter", KINDS, value);
}

/** A bare `?` has no name, and nor has a number that `?NNN` skips. */
function hasUnnamedPlaceholder(sql: string): boolean {
  const placeholders = new Set(sql.match(TOKENS)?.filter((token) => /^[?:@$]/.test(token)));
  return [...placeholders].some(
    (name) => name === "?" || (name[0] === "?" && Number(name.slice(1)) > placeholders.size),
  );
}
