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
    if (isClassInstance(param)) return param;
    // An entry that no placeholder names may be of any kind.
    const read = (value: unknown): unknown => (binaryBytes(value) ? readValue(value) : value);
    return Object.fromEntries(Object.entries(param as object).map(([name, value]) => [name, read(value)]));
  });
}

/** A plain object, of any realm, has one prototype at most. */
function isClassInstance(object: unknown): boolean {
  const prototype = Object.getPrototypeOf(object);
  return prototype !== null && Object.getPrototypeOf(prototype) !== null;
}

const isNamed = (params: readonly unknown[]): boolean => params.length === 1 && tagOf(params[0]) === "Object";

/** libsql gives a blob as an ArrayBuffer, so one may well come back as a parameter. */
function readValue(value: unknown): unknown {
  const bytes = binaryBytes(value);
  if (!bytes && Object(value) === value) throw mistake("A parameter", KINDS, value);
  // node:sqlite binds NULL for bytes that have no memory behind them.
  return bytes?.length === 0 ? new Uint8Array(new ArrayBuffer(1), 0, 0) : (bytes ?? value);
}

/**
 * The one argument for a libsql statement, or an error where it would make libsql abort. In a list, a lone NULL or blob
 * is not taken for named parameters.
 */
export function libsqlParams(params: readonly unknown[]): object {
  const argument = isNamed(params) ? (params[0] as object) : params.flat();
  for (const value of Object.values(argument)) checkValue(value);
  return argument;
}

/** `libsqlParams` for a query that also has named placeholders of our own, and no numbered ones. */
export function withOwnParams(query: string, params: readonly unknown[], own: Record<string, unknown>): object {
  const given = libsqlParams(params);
  if (!Array.isArray(given)) {
    const names = placeholdersIn(query).map((placeholder) => placeholder.slice(1));
    return Object.fromEntries(names.map((name) => [name, Reflect.get(Object.hasOwn(own, name) ? own : given, name)]));
  }
  const values = [...given];
  for (const [place, placeholder] of placeholdersIn(query).entries()) {
    const name = placeholder.slice(1);
    if (Object.hasOwn(own, name)) values.splice(place, 0, own[name]);
    else values[place] ??= null;
  }
  return values;
}

function checkValue(value: unknown): void {
  if (value !== null && !["number", "bigint", "string"].includes(typeof value) && !ArrayBuffer.isView(value))
    throw mistake("A parameter", KINDS, value);
}

/** In the order in which SQLite numbers them: a name counts once, and a bare `?` each time. */
function placeholdersIn(sql: string): string[] {
  const all = sql.match(TOKENS)?.filter((token) => /^[?:@$]/.test(token)) ?? [];
  const seen = new Set<string>();
  return all.filter((name) => name === "?" || (!seen.has(name) && seen.add(name)));
}

export function hasNumberedPlaceholder(sql: string): boolean {
  return placeholdersIn(sql).some((name) => /^\?\d/.test(name));
}

/** A bare `?` has no name, and nor has a number that `?NNN` skips. */
function hasUnnamedPlaceholder(sql: string): boolean {
  const placeholders = placeholdersIn(sql);
  return placeholders.some((name) => name === "?" || (name[0] === "?" && Number(name.slice(1)) > placeholders.length));
}
