// A plan bound to a backend. It carries the plan out by the shortest way that a job's size allows.
import { workspaceFor } from "../backends/choose.js";
import { residence } from "../backends/wasm/arenas.js";
import { WINDOW_A, WindowView, type Workspace } from "../backends/workspace.js";
import { bytesOf, copyInto } from "../core/arrays.js";
import type { Element } from "../core/elements.js";
import type { Backend, NumberArray } from "../core/types.js";
import { type Swap, swapAfterCopy, swapOfColumn } from "./built-ins.js";
import { type Direction, makePlan, type Plan } from "./plan.js";
import type { Conversion } from "./reading-steps.js";
import { widen } from "./widen.js";
import { runWindows } from "./windows.js";

/** Up to here, two copies through a window cost less than the view or the native call that would save them. */
const SHORT_BYTES = 2048;

export class Mover {
  readonly space: Workspace;
  /** Whether the job is a copy that needs no kernel. */
  readonly copies: boolean;
  /** What does the work of a job that is not tiny. */
  readonly runsOn: "wasm" | "js" | "built-in";
  /** Where the job is a swap, the runtime's own code for it, if a column is quicker with that. */
  readonly columnSwap: Swap | undefined;
  readonly #builtInSwap: Swap | undefined;
  readonly #widens: boolean;
  /** Up to this many values, nothing beats one pass through a window. */
  readonly #short: number;
  readonly #input: NumberArray;
  readonly #result: WindowView;
  /** Elements of the target for each value. */
  readonly #targetLength: number;
  readonly #backend: Backend;

  constructor(
    readonly plan: Plan,
    backend: Backend,
  ) {
    this.#backend = backend;
    const { Source, Target } = plan;
    this.copies = plan.isCopy && backend !== "wasm";
    this.#builtInSwap = backend === "auto" ? swapAfterCopy(plan.swapWidth) : undefined;
    this.columnSwap = backend === "auto" ? swapOfColumn(plan.swapWidth) : undefined;
    this.#widens = backend === "auto" && plan.widens;
    this.space = workspaceFor(this.copies ? "js" : backend);
    const isBuiltIn = this.copies || this.#builtInSwap !== undefined || this.#widens;
    this.runsOn = isBuiltIn ? "built-in" : this.space.isWasm ? "wasm" : "js";
    this.#short = plan.sparse
      ? 0
      : isBuiltIn
        ? (SHORT_BYTES / (this.#widens ? 4 * plan.to.size : plan.stride)) | 0
        : plan.chunk;
    this.#input = this.space.viewOf(Source, this.copies ? WINDOW_A : plan.entry).whole;
    this.#result = new WindowView(Target, this.space.buffer, WINDOW_A);
    this.#targetLength = plan.to.size / Target.BYTES_PER_ELEMENT;
  }

  /**
   * Moves the `count` values that make up `source` to `target`, from its element `at`.
   * Returns `count`, or the index of the first value that the target cannot hold.
   */
  move(source: NumberArray, target: NumberArray, at: number, count: number): number {
    if (count > this.#short) return this.#moveLong(source, target, at, count);
    // A short job makes no view and never reads `buffer`: either would cost more than the job.
    copyInto(this.#input, source, 0);
    const done = this.copies ? count : this.plan.run(this.space, this.plan.entry, WINDOW_A, count | 0);
    if (done === count) copyInto(target, this.#result.first(Math.ceil(count * this.#targetLength)), at);
    return done;
  }

  #moveLong(source: NumberArray, target: NumberArray, at: number, count: number): number {
    const { plan } = this;
    if (this.#widens && widen(plan, this.space, source, target, at, count)) return count;
    const builtInSwap = this.#builtInSwap;
    const input = plan.Source === Uint8Array ? (source as Uint8Array) : bytesOf(source);
    const start = target.byteOffset + at * plan.Target.BYTES_PER_ELEMENT;
    const output = new Uint8Array(target.buffer, start, Math.ceil(count * plan.to.size));
    if (this.copies || builtInSwap) {
      output.set(input);
      builtInSwap?.call(output);
      return count;
    }
    return runWindows(plan, this.spaceFor(output, input), input, output, count);
  }

  /** An arena that holds the target or the source has the kernels too, and saves that side its staging. */
  spaceFor(target: NumberArray | undefined, source?: NumberArray): Workspace {
    if (this.#backend === "js") return this.space;
    return (target && residence(target)) ?? (source && residence(source)) ?? this.space;
  }
}

interface Request extends Conversion {
  readonly backend: Backend;
}

export function moverFor(
  direction: Direction,
  from: Element,
  to: Element,
  request: Request,
  stride = from.size,
): Mover {
  return new Mover(makePlan(direction, from, to, request, stride), request.backend);
}
