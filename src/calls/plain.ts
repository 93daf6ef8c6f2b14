// Most calls move a short array between a number format and its natural array, with no option but `into` or
// `backend`. The general path's checks take longer than such a job, so it has a lane of its own. The lane
// handles only what is plainly right. It gives `undefined` for all else, errors included.

import { bytesOf } from "../core/arrays.js";
import { ARRAY_TYPES, type ArrayType, ELEMENTS, naturalOf } from "../core/elements.js";
import { DEFAULTS } from "../core/options.js";
import type { Backend, NumberArray } from "../core/types.js";
import { type Plan, type Planner, planFor, READING } from "../engine/plan.js";
import { run } from "../engine/run.js";

interface Lane {
  readonly format: unknown;
  readonly size: number;
  readonly Natural: ArrayType;
  readonly plan: Plan;
}

const LONGEST = 64 * 1024;

/** Gives the function that finds a format's lane in one direction. */
export function lanesOf(planner: Planner): (format: unknown) => Lane | undefined {
  const lanes = new Map<unknown, Lane>();
  let latest: Lane | undefined;
  const open = (format: unknown): Lane | undefined => {
    const stored = ELEMENTS.get(format as string);
    if (!stored) return undefined;
    const natural = naturalOf(stored);
    const plan = planner.encodes
      ? planFor(planner, natural, stored, DEFAULTS)
      : planFor(planner, stored, natural, DEFAULTS);
    return lanes.set(format, { format, size: stored.size, Natural: ARRAY_TYPES[natural.array], plan }).get(format);
  };
  return (format) => {
    if (latest?.format !== format) latest = lanes.get(format) ?? open(format);
    return latest;
  };
}

const decodingLane = lanesOf(READING);

type Options = { into?: unknown; backend?: unknown } | undefined;

/** The backend, if the options ask for nothing else that the lane cannot give. */
function plainBackend(options: Options): Backend | undefined {
  if (options === undefined) return "auto";
  if (options?.constructor !== Object) return undefined;
  let backend: unknown = "auto";
  for (const name in options) {
    if (name === "backend") backend = options.backend;
    else if (name !== "into") return undefined;
  }
  return backend === "auto" || backend === "js" || backend === "wasm" ? backend : undefined;
}

export function decodePlainly(blob: unknown, format: unknown, options: Options): NumberArray | undefined {
  const lane = decodingLane(format);
  const backend = plainBackend(options);
  if (lane === undefined || backend === undefined || !(blob instanceof Uint8Array)) return undefined;
  const { length } = blob;
  if (length === 0 || length > LONGEST || length % lane.size !== 0) return undefined;
  const count = length / lane.size;
  const into = options?.into;
  const values = fitting(into, lane.Natural, count);
  if (values === undefined) return undefined;
  const bytes = into !== undefined && lane.plan.isCopy && backend !== "wasm" ? keptBytes(values, length) : undefined;
  if (bytes === undefined) run(lane.plan, backend, blob, values, 0, count);
  else bytes.set(blob);
  return values;
}

export function encodePlainly(values: unknown, lane: Lane | undefined, options: Options): Uint8Array | undefined {
  const backend = plainBackend(options);
  if (lane === undefined || backend === undefined || !(values instanceof lane.Natural)) return undefined;
  const count = values.length;
  if (count === 0 || count > LONGEST) return undefined;
  const blob = fitting(options?.into, ARRAY_TYPES[0], count * lane.size);
  return blob && run(lane.plan, backend, values, blob, 0, count) === count ? (blob as Uint8Array) : undefined;
}

/** A new array, or `into` if it has just this type and length. */
function fitting(into: unknown, Type: ArrayType, length: number): NumberArray | undefined {
  if (into === undefined) return new Type(length);
  return into instanceof Type && into.length === length ? into : undefined;
}

const byteViews = new WeakMap<NumberArray, Uint8Array>();
let misses = 0;

/**
 * With a byte view of `into`, a copy is one step and not two. Keeping a view costs more than one call saves, so
 * only every 64th miss keeps one: an array that is reused soon has it, and one that is not pays next to nothing.
 */
function keptBytes(into: NumberArray, byteLength: number): Uint8Array | undefined {
  const bytes = byteViews.get(into);
  if (bytes?.length === byteLength) return bytes;
  misses = (misses + 1) % 64;
  if (misses === 0) byteViews.set(into, bytesOf(into));
  return undefined;
}
