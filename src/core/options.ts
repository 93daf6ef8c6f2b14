// Options are checked once, here, and travel on as `Settings`.
import { kindFor, mistake, oneOf, wholeNumber } from "./errors.js";
import type { Backend, TextEncoding } from "./types.js";

export interface Settings {
  backend: Backend;
  as: "f32" | "f64" | undefined;
  copy: boolean;
  length: number | undefined;
  stride: number | undefined;
  offset: number | undefined;
  guard: boolean | undefined;
  /** Whether `scale` or `bias` was given. */
  scaled: boolean;
  scale: number;
  bias: number;
  clamp: boolean;
  nullsAsNaN: boolean;
  nullRows: "keep" | "throw" | "nan";
  encoding: TextEncoding | undefined;
  /** Checked where a format stores one. */
  shape: unknown;
}

const NAMES = "as backend bias copy encoding guard into length nullRows nulls offset overflow scale shape stride".split(
  " ",
);
const ENCODINGS = ["hex", "base64", "bytea", "latin1", "base2"] as const;
const BACKENDS = ["auto", "wasm", "js"] as const;
const FLOAT_TYPES = ["f32", "f64"] as const;

function defaults(): Settings {
  return {
    backend: "auto",
    as: undefined,
    copy: true,
    length: undefined,
    stride: undefined,
    offset: undefined,
    guard: undefined,
    scaled: false,
    scale: 1,
    bias: 0,
    clamp: false,
    nullsAsNaN: false,
    nullRows: "keep",
    encoding: undefined,
    shape: undefined,
  };
}

export const DEFAULTS: Readonly<Settings> = defaults();

/** `others` names the options that the caller reads itself. */
export function readOptions(options: object | undefined, others?: readonly string[]): Readonly<Settings> {
  if (options === undefined) return DEFAULTS;
  if (typeof options !== "object" || options === null) throw mistake("options", "an object", options);
  const given = options as Record<string, unknown>;
  const settings = defaults();
  for (const name in given) {
    if (!readOption(settings, name, given[name])) oneOf("An option's name", name, [...NAMES, ...(others ?? [])]);
  }
  // A loop over keys misses the getters of a class.
  if (options.constructor !== Object) for (const name of NAMES) readOption(settings, name, given[name]);
  return settings;
}

/** Returns whether it knows the option. */
function readOption(settings: Settings, name: string, value: unknown): boolean {
  // `into` belongs to one call, and settings may serve many.
  if (value === undefined || name === "into") return true;
  if (name === "backend") settings.backend = oneOf(name, value, BACKENDS);
  else if (name === "as") settings.as = oneOf(name, value, FLOAT_TYPES);
  else if (name === "length" || name === "offset") settings[name] = wholeNumber(name, value);
  else if (name === "stride") settings.stride = wholeNumber(name, value, 1);
  else if (name === "copy" || name === "guard") settings[name] = oneOf(name, value, [true, false]);
  else if (name === "overflow") settings.clamp = oneOf(name, value, ["throw", "clamp"]) === "clamp";
  else if (name === "nulls") settings.nullsAsNaN = oneOf(name, value, ["throw", "nan"]) === "nan";
  else if (name === "nullRows") settings.nullRows = oneOf(name, value, ["keep", "throw", "nan"]);
  else if (name === "encoding") settings.encoding = readEncoding(value);
  else if (name === "shape") settings.shape = value;
  else if (name === "scale" || name === "bias") {
    if (!Number.isFinite(value)) throw mistake(name, "a finite number", value, kindFor(value));
    if (name === "scale" && value === 0) throw mistake(name, "other than 0", value, RangeError);
    settings[name] = value as number;
    settings.scaled = true;
  } else return false;
  return true;
}

export function readEncoding(value: unknown): TextEncoding {
  return oneOf("encoding", value, ENCODINGS);
}

/** For a call that takes few of the options. */
export function allowOptions(options: object | undefined, names: readonly string[]): void {
  if (typeof options !== "object" || options === null) return;
  for (const [name, value] of Object.entries(options)) if (value !== undefined) oneOf("An option's name", name, names);
}

/** Refuses options that `call` cannot honour, where to ignore them would give another result than was asked for. */
export function refuseOptions(call: string, options: object | undefined, names: readonly string[]): void {
  for (const name of names) {
    if ((options as Record<string, unknown> | undefined)?.[name] !== undefined) {
      throw new TypeError(`${call} does not take the option ${name}.`);
    }
  }
}
