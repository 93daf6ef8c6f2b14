// A set of kernels on both backends, and the choice between them. docs/performance.md has the measurements.
import type { Backend } from "../types.js";
import type { ReadingKernels } from "./kernels.js";
import type { WasmKernels } from "./wasm/instance.js";
import { WORKSPACE_BYTES, Workspace } from "./workspace.js";

/** Below this many values the backends tie, and JS spares a small program the compiling. */
const FEWEST_VALUES_FOR_WASM = 16;

export class KernelSet {
  private jsSpace: Workspace | undefined;

  constructor(
    readonly wasm: WasmKernels,
    private readonly makeJs: (buffer: ArrayBuffer) => ReadingKernels,
  ) {}

  /**
   * The JS kernels work on a window too. Each is a closure over views that never change, which lets the optimiser
   * drop their checks; that gains about as much as the staging copies cost.
   */
  js(): Workspace {
    if (this.jsSpace === undefined) {
      const buffer = new ArrayBuffer(WORKSPACE_BYTES);
      this.jsSpace = new Workspace(this.makeJs(buffer), buffer);
    }
    return this.jsSpace;
  }

  choose(backend: Backend, count: number): Workspace {
    if (backend === "js" || (backend === "auto" && count < FEWEST_VALUES_FOR_WASM)) return this.js();
    return backend === "wasm" ? this.wasm.required() : (this.wasm.shared() ?? this.js());
  }
}
