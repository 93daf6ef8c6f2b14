// The caller's parameters. Drivers take any lone object for named parameters, and then bind NULL or abort the process.
import { tagOf } from "../../core/arrays.js";
import { binaryBytes } from "../../core/binary.js";
import { mistake } from "../../core/errors.js";

const KINDS = "a number, a bigint, a string, bytes or null";
/** Strings, names and comments are matched too, so that a `?` inside one is passed over. */
const TOKENS = /'[^']*'|"[^"]*"|`[^`]*`|\[[^\]]*\]|--.*|\/\*[\s\S]*?\*\/|\?\d*|[:@]?[\w$\x80-\uffff]+/g;

/** For every driver. Each parameter is a value, a list of values, or an object of named ones. */
export function readParams(where: string, params: readonly unknown[]): unknown[] {
  if (isNamed(params) && hasUnnamedPlaceholder(where))
    throw mistake("params", "a list, since where has a ? placeholder", params[0]);
  return params.map((param) => {
    if (Array.isArray(param)) return param.map(readValue);
    if (tagOf(param) !== "Object") return readValue(param);
    // A driver may look at the getters of a class, or refuse it.
    if (Object.getPrototypeOf(Object.getPrototypeOf(param) ?? Object.prototype)) return param;
    // An entry that no placeholder names may be of any kind.
    const read = (value: unknown): unknown => (binaryBytes(value) ? readValue(value) : value);
    return Object.fromEntries(Object.entries(param as object).map(([name, value]) => [name, read(value)]));
  });
}

const isNamed = (params: readonly unknown[]): boolean => params.length === 1 && tagOf(params[0]) === "Object";

/** libsql gives a blob as an ArrayBuffer, so one may well come back as a parameter. */
function readValue(value: unknown): unknown {
  const bytes = binaryBytes(value);
  if (!bytes && Object(value) === value) throw mistake("A parameter", KINDS, value);
  // node:sqlite binds NULL for bytes that have no memory behind them.
  return bytes?.length === 0 ? new Uint8Array(new ArrayBuffer(1), 0, 0) : (bytes ?? value);
}

/** The arguments for a libsql statement, or an error where they would make it abort. */
export function libsqlArguments(params: readonly unknown[]): readonly unknown[] {
  if (isNamed(params)) {
    for (const value of Object.values(params[0] as object)) checkValue(value);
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
