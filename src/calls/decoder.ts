// What every decoding call shares: a format and options, checked once and applied to any number of blobs.

import { workspaceFor } from "../backends/choose.js";
import { elementOfArray, newArray } from "../core/arrays.js";
import { ARRAY_TYPES, type Element, FLOAT32, FLOAT64, naturalOf } from "../core/elements.js";
import { BlobError, badFrame, mistake } from "../core/errors.js";
import { DEFAULTS, type Settings } from "../core/options.js";
import { cannotConvert } from "../core/out-of-range.js";
import type { NumberArray } from "../core/types.js";
import { type Plan, type Planner, planFor, READING } from "../engine/plan.js";
import { run } from "../engine/run.js";
import type { FormatDefinition, Layout } from "../formats/definition.js";
import { readLayout, withDiagnosis } from "../input/diagnose.js";

export class Decoder {
  /** The element of the result. */
  readonly to: Element;
  readonly into: NumberArray | undefined;
  private readonly planner: Planner;
  private readonly plainSize: number;

  constructor(
    readonly definition: FormatDefinition,
    readonly settings: Settings,
  ) {
    const { as, into, scaled, stride } = settings;
    if (settings.backend === "wasm") workspaceFor("wasm");
    if (stride !== undefined) checkStride(stride, definition);
    const natural = naturalOf(definition.element);
    const asked = as === undefined ? undefined : as === "f32" ? FLOAT32 : FLOAT64;
    this.to = into === undefined ? (asked ?? (scaled ? FLOAT64 : natural)) : intoElement(into, natural, asked, scaled);
    this.planner = READING;
    this.plainSize = definition.bare && stride === undefined ? definition.element.size : Infinity;
    this.into = into as NumberArray | undefined;
  }

  /** The values in a blob of `size` bytes, if its size alone shows that it is good; else 0. */
  plainCount(size: number): number {
    const count = size / this.plainSize;
    return Number.isInteger(count) && count === (this.settings.length ?? count) ? count : 0;
  }

  /** Finds the values in a blob. */
  locate(bytes: Uint8Array): Layout {
    const { definition, settings, to } = this;
    const converting = settings.as !== undefined || (this.into !== undefined && to.array !== definition.element.array);
    const layout = readLayout(definition, bytes, settings, converting);
    const { count, missing } = layout;
    if (count !== (settings.length ?? count)) {
      const found = `Found ${count} ${definition.name} values in ${bytes.length} bytes, but length is ${settings.length}.`;
      throw withDiagnosis(new BlobError("BAD_LENGTH", found), bytes, definition, settings.length);
    }
    if (missing && !(settings.nullsAsNaN && to.float)) {
      const cure = `${to.float ? "" : 'as: "f64" and '}nulls: "nan"`;
      const index = missing[0];
      throw new BlobError("NULL_ELEMENT", `Value ${index} is NULL. Give ${cure} to read it as NaN.`, { index });
    }
    return layout;
  }

  plan(element: Element): Plan {
    return planFor(this.planner, element, this.to, this.settings, this.settings.stride);
  }

  /** Writes a layout's values to `target`, from its element `at`. */
  write(layout: Layout, target: NumberArray, at: number): void {
    const done = run(this.plan(layout.element), this.settings.backend, layout.bytes, target, at, layout.count);
    if (done < layout.count) throw this.refusal(layout, done);
    if (layout.missing) for (const index of layout.missing) target[at + index] = NaN;
  }

  /** The error for the value that the kernels stopped at. */
  refusal({ element, bytes, start, first: before = 0 }: Omit<Layout, "count">, index: number): BlobError {
    const { stride = element.size } = this.settings;
    // Bit fields start on a byte at every eighth value.
    const first = index - (index % 8);
    const count = index - first + 1;
    const natural = naturalOf(element);
    const values = newArray(natural, count);
    const part = bytes.subarray(first * stride, Math.ceil(index * stride + element.size));
    const offset = start === undefined ? undefined : start + Math.floor(index * stride);
    const toNatural = planFor(this.planner, element, natural, DEFAULTS, stride);
    if (run(toNatural, "js", part, values, 0, count) < count) return badFrame(index, offset);
    return cannotConvert(values[count - 1], this.to, before + index, offset);
  }
}

function checkStride(stride: number, { bare, name, element }: FormatDefinition): void {
  if (!bare) throw new TypeError(`stride is for number formats; ${name} has a layout of its own.`);
  if (stride < element.size) throw mistake("stride", `at least ${element.size} for ${name}`, stride, RangeError);
}

function intoElement(into: unknown, natural: Element, asked: Element | undefined, scaled: boolean): Element {
  const given = elementOfArray(into);
  if (asked ? given === asked : given === FLOAT64 || given === FLOAT32 || (!scaled && given?.type === natural.type)) {
    return given as Element;
  }
  const allowed = asked ? [asked] : scaled || natural.float ? [FLOAT32, FLOAT64] : [natural, FLOAT32, FLOAT64];
  throw mistake("into", `a ${allowed.map(({ array }) => ARRAY_TYPES[array].name).join(" or ")}`, into);
}
