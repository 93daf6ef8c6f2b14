// Options are checked once, here, and travel on as `Settings`.
import { requireWasm } from "./backends/choose.js";
import { mistake, oneOf, wholeNumber } from "./errors.js";
import type { Backend } from "./types.js";

export interface Settings {
  backend: Backend;
  into: unknown;
  as: "f32" | "f64" | undefined;
  copy: boolean;
  length: number | undefined;
  stride: number | undefined;
  /** Whether `scale` or `bias` was given. */
  scaled: boolean;
  scale: number;
  bias: number;
  clamp: boolean;
}

const NAMES = ["as", "backend", "bias", "copy", "into", "length", "overflow", "scale", "stride"] as const;
const BACKENDS = ["auto", "wasm", "js"] as const;
const FLOAT_TYPES = ["f32", "f64"] as const;

function defaults(): Settings {
  return {
    backend: "auto",
    into: undefined,
    as: undefined,
    copy: true,
    length: undefined,
    stride: undefined,
    scaled: false,
    scale: 1,
    bias: 0,
    clamp: false,
  };
}

export const DEFAULTS: Readonly<Settings> = defaults();

export function readOptions(options: object | undefined): Readonly<Settings> {
  if (options === undefined) return DEFAULTS;
  if (typeof options !== "object" || options === null) throw mistake("options", "an object", options);
  const given = options as Record<string, unknown>;
  const settings = defaults();
  for (const name in given) readOption(settings, name, given[name]);
  // A loop over keys misses the getters of a class.
  if (options.constructor !== Object) for (const name of NAMES) readOption(settings, name, given[name]);
  if (settings.backend === "wasm") requireWasm();
  return settings;
}

function readOption(settings: Settings, name: string, value: unknown): void {
  if (value === undefined) return;
  if (name === "into") settings.into = value;
  else if (name === "backend") settings.backend = oneOf(name, value, BACKENDS);
  else if (name === "as") settings.as = oneOf(name, value, FLOAT_TYPES);
  else if (name === "length") settings.length = wholeNumber(name, value);
  else if (name === "stride") settings.stride = wholeNumber(name, value, 1);
  else if (name === "copy") settings.copy = oneOf(name, value, [true, false]);
  else if (name === "overflow") settings.clamp = oneOf(name, value, ["throw", "clamp"]) === "clamp";
  else if (name === "scale" || name === "bias") {
    if (!Number.isFinite(value))
      throw mistake(name, "a finite number", value, typeof value === "number" ? RangeError : TypeError);
    if (name === "scale" && value === 0) throw mistake(name, "other than 0", value, RangeError);
    settings[name] = value as number;
    settings.scaled = true;
  } else oneOf("An option's name", name, NAMES);
}

/** Refuses options that `call` cannot honour, where to ignore them would give another result than was asked for. */
export function refuseOptions(call: string, options: object | undefined, names: readonly string[]): void {
  for (const name of names) {
    if ((options as Record<string, unknown> | undefined)?.[name] !== undefined) {
      throw new TypeError(`${call} does not take the option ${name}.`);
    }
  }
}
