import { wasmStatus } from "../backends/wasm/instance.js";
import { descriptionOf } from "../calls/description.js";
import type { SwapWidth } from "../calls/swap.js";
import type { AnyEncodeOptions, ColumnOptions } from "../core/all-options.js";
import type { ColumnCodec } from "../core/column-types.js";
import { mistake, oneOf } from "../core/errors.js";
import { givenOptions } from "../core/options.js";
import type { RecordFormat } from "../core/record-types.js";
import { runtime } from "../core/runtime.js";
import type { Backend, Binary, Format } from "../core/types.js";
import type { SqliteDatabase } from "../databases/sqlite/driver.js";
import type { SqliteFile } from "../databases/sqlite/file/sqlite-file.js";
import type { RowOptions } from "../databases/sqlite/request.js";
import type { Contest } from "./contest.js";
import { copying } from "./copying.js";
import { decoding } from "./decoding.js";
import { encoding } from "./encoding.js";
import { loading } from "./loading.js";
import { judge, race, spreadOf, type Timing, typicalTime, type Verdict, type Work } from "./race.js";
import { swapping } from "./swapping.js";

/** The option that `compare` adds to those of a call. */
export interface CompareOptions {
  /** Functions of your own, by name. They are timed and not checked. Let them reuse their result, as ours do. */
  against?: Readonly<Record<string, () => unknown>> | undefined;
}

type Options = Omit<AnyEncodeOptions, "backend" | "into"> & CompareOptions;
type Described = Format | RecordFormat | ColumnCodec;

/** The arguments that follow each call's name. */
export interface ComparedCalls {
  decode: [blob: unknown, format: Described, options?: Options];
  decodeColumn: [cells: Iterable<unknown>, format: Described, options?: Options];
  encode: [values: object, format: Described, options?: Options];
  encodeColumn: [rows: Iterable<object | null | undefined>, format: Described, options?: Options];
  readColumn: [
    db: SqliteDatabase | SqliteFile,
    options: Options & RowOptions & ColumnOptions & { column: string; format: Described },
  ];
  swapBytes: [data: Binary | readonly Binary[], width?: SwapWidth, options?: CompareOptions];
}

/** What `compare` found. It is plain data. */
export interface Comparison {
  readonly call: keyof ComparedCalls;
  /** For a swap, its width or its record. */
  readonly format: string;
  readonly rows: number;
  readonly values: number;
  /** The size of the typed array, or of what is swapped. */
  readonly bytes: number;
  /** Milliseconds a call: `wasm`, `js`, `auto`, `loop`, `builtIn`, your own and `copy`, where each can run. */
  readonly times: Readonly<Record<string, number>>;
  /** How much the turns of each varied: 0.1 means that their 80th percentile was 10% above the time in `times`. */
  readonly spread: Readonly<Record<string, number>>;
  readonly autoPicks: "wasm" | "js" | "built-in";
  /** Wasm against the JS backend; `null` where wasm cannot run. */
  readonly verdict: Verdict | null;
  /** Wasm against the fastest way without it; `null` where wasm cannot run. */
  readonly overall: (Verdict & { readonly against: string }) | null;
  /** Such as `"Node 20.20.0"`. */
  readonly runtime: string;
}

const CONTESTS: Record<keyof ComparedCalls, (data: unknown, format: unknown, options: object) => Contest> = {
  decode: (...args) => decoding(false, ...args),
  decodeColumn: (...args) => decoding(true, ...args),
  encode: (...args) => encoding(false, ...args),
  encodeColumn: (...args) => encoding(true, ...args),
  readColumn: loading,
  swapBytes: swapping,
};
const OUR_NAMES = ["wasm", "js", "auto", "loop", "builtIn", "copy"];

/**
 * Times a call on your data: on wasm, on JS and on `auto`, beside a `DataView` loop, the runtime's own code and a plain
 * copy. Give the call's name and then its arguments. It takes about half a second, and does not change the data.
 *
 * @throws {BlobError} As a rejection: the call's own error for bad data.
 * @throws {TypeError | RangeError} As a rejection: the call's own, or for `backend`, `into` or a wrong `against`.
 * @throws {Error} As a rejection, where the clock stands still while code runs.
 * @example
 * const { values, times } = await compare("decode", new Uint8Array(6000), "i24le");
 * [values, times.wasm > 0, times.loop > 0]; // → [2000, true, true]
 */
export function compare<Name extends keyof ComparedCalls>(
  call: Name,
  ...args: ComparedCalls[Name]
): Promise<Comparison>;
export async function compare(call: keyof ComparedCalls, data?: unknown, ...rest: unknown[]): Promise<Comparison> {
  oneOf("call", call, Object.keys(CONTESTS));
  // `readColumn` has its format among its options.
  const [format, given = {}] = call === "readColumn" ? [Object(rest[0]).format, rest[0]] : rest;
  const { against = {}, ...options } = Object.fromEntries(givenOptions(given as object));
  for (const [name] of [...Object.entries(options), ...(descriptionOf(format)?.given ?? [])]) {
    if (name === "backend") throw new TypeError("compare takes no backend: it times each of them.");
    if (name === "into") throw new TypeError("compare takes no into: it makes one result for all to write to.");
  }
  const theirs = callersOwn(against);
  const { on, rivals, agrees, autoPicks, ...job } = CONTESTS[call](data, format, options);

  const backends: Backend[] = wasmStatus().available ? ["wasm", "js", "auto"] : ["js", "auto"];
  const ours = backends.map((backend) => [backend, on(backend)] as const);
  for (const [name, work] of ours)
    if (!agrees(work)) throw new Error(`${name} and JS give different values. That is a bug in blobcodec.`);
  const fitting = Object.entries(rivals).filter(([, work]) => work && doesTheJob(() => agrees(work)));
  const timings = await race(Object.fromEntries([...ours, ...fitting, ...theirs, ["copy", copying(job.bytes)]]));

  const times = Object.fromEntries(timings.map((timing) => [timing.name, typicalTime(timing)]));
  const spread = Object.fromEntries(timings.map((timing) => [timing.name, spreadOf(timing)]));
  return { call, ...job, times, spread, autoPicks, ...verdicts(timings), runtime: runtimeName() };
}

/** A rival is a few lines, which cannot read all that the library does, such as hex with spaces or rows filled with NaN. */
function doesTheJob(agrees: () => boolean): boolean {
  try {
    return agrees();
  } catch {
    return false;
  }
}

function callersOwn(against: unknown): [string, Work][] {
  if (typeof against !== "object" || against === null || Array.isArray(against))
    throw mistake("against", "an object of functions", against);
  const entries = Object.entries(against);
  for (const [name, work] of entries) {
    if (OUR_NAMES.includes(name)) throw mistake("A name in against", `none of ${OUR_NAMES.join(", ")}`, name);
    if (typeof work !== "function") throw mistake(`against.${name}`, "a function", work);
    if (typeof work()?.then === "function")
      throw new TypeError(`against.${name} gives a promise, which cannot be timed.`);
  }
  return entries;
}

function verdicts(timings: readonly Timing[]): Pick<Comparison, "verdict" | "overall"> {
  const [wasm, js] = ["wasm", "js"].map((wanted) => timings.find(({ name }) => name === wanted));
  if (!wasm || !js) return { verdict: null, overall: null };
  const others = timings.filter(({ name }) => !["wasm", "auto", "copy"].includes(name));
  const [best] = others.sort((a, b) => typicalTime(a) - typicalTime(b));
  return { verdict: judge(wasm, js), overall: { against: best.name, ...judge(wasm, best) } };
}

function runtimeName(): string {
  const agent = globalThis.navigator?.userAgent;
  const { bun, deno, node, v8 } = runtime.process?.versions ?? {};
  if (bun || deno) return bun ? `Bun ${bun}` : `Deno ${deno}`;
  if (node && v8) return `Node ${node}`;
  // A browser names others before itself, and Chrome names Safari after.
  for (const [name, token] of Object.entries({
    Edge: "Edg",
    Firefox: "Firefox",
    Chrome: "Chrome",
    Safari: "Version",
  })) {
    const version = RegExp(`${token}/(\\d+)`).exec(agent)?.[1];
    if (version) return `${name} ${version}`;
  }
  return agent ?? "unknown";
}
