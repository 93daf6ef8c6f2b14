// Options are checked once, here, and travel on as `Settings`.
import { type BlobError, describe, kindFor, mistake, oneOf, wholeNumber } from "./errors.js";
import { CALLS, type CallName, SETTINGS } from "./option-table.js";
import type { Backend, TextEncoding } from "./types.js";

export interface Settings {
  backend: Backend;
  as: "f32" | "f64" | undefined;
  copy: boolean;
  length: number | undefined;
  stride: number | undefined;
  offset: number | undefined;
  guard: boolean;
  /** Whether `scale` or `bias` was given. */
  scaled: boolean;
  scale: number;
  bias: number;
  clamp: boolean;
  nullsAsNaN: boolean;
  /** Its default depends on the result, so a `Decoder` settles it. */
  nullRows: "keep" | "throw" | "nan" | undefined;
  onBadRow: ((error: BlobError) => void) | undefined;
  encoding: TextEncoding | undefined;
  /** Checked where a format stores one. */
  shape: unknown;
}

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
    guard: true,
    scaled: false,
    scale: 1,
    bias: 0,
    clamp: false,
    nullsAsNaN: false,
    nullRows: undefined,
    onBadRow: undefined,
    encoding: undefined,
    shape: undefined,
  };
}

export const DEFAULTS: Readonly<Settings> = defaults();

/** Checks the options of `call` against its row of the table. */
export function readOptions(options: object | undefined, call: CallName): Readonly<Settings> {
  if (options === undefined) return DEFAULTS;
  const { uses, ignores = [] }: { uses: readonly string[]; ignores?: readonly string[] } = CALLS[call];
  const settings = defaults();
  for (const [name, value] of givenOptions(options)) {
    if (!uses.includes(name) && !ignores.includes(name)) {
      const allowed = `An option's name must be one of ${uses.map(describe).join(", ")}; got ${describe(name)}.`;
      throw new TypeError(SETTINGS.includes(name) ? `${call} does not take the option ${name}. ${allowed}` : allowed);
    }
    readOption(settings, name, value);
  }
  return settings;
}

/** The options that have a value. */
export function givenOptions(options: object): [name: string, value: unknown][] {
  if (typeof options !== "object" || options === null) throw mistake("options", "an object", options);
  // A loop over keys misses the getters of a class.
  const names = new Set(options.constructor === Object ? [] : SETTINGS);
  for (const name in options) names.add(name);
  const entries = Array.from(names, (name): [string, unknown] => [name, (options as Record<string, unknown>)[name]]);
  return entries.filter(([, value]) => value !== undefined);
}

/** Other options, such as `into`, belong to one call, where settings may serve many. The call reads those itself. */
function readOption(settings: Settings, name: string, value: unknown): void {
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
  else if (name === "onBadRow") {
    if (typeof value !== "function") throw mistake(name, "a function", value);
    settings.onBadRow = value as Settings["onBadRow"];
  } else if (name === "scale" || name === "bias") {
    if (!Number.isFinite(value)) throw mistake(name, "a finite number", value, kindFor(value));
    if (name === "scale" && value === 0) throw mistake(name, "other than 0", value, RangeError);
    settings[name] = value as number;
    settings.scaled = true;
  }
}

export function readEncoding(value: unknown): TextEncoding {
  return oneOf("encoding", value, ENCODINGS);
}
