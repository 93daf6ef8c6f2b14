// A set of kernels on both backends, and the choice between them. docs/performance.md has the measurements.
import type { Backend } from "../core/types.js";
import type { WasmKernels } from "./wasm/instance.js";
import type { Workspace } from "./workspace.js";

export class KernelSet {
  private jsSpace: Workspace | undefined;

  constructor(
    readonly wasm: WasmKernels,
    private readonly makeJs: () => Workspace,
  ) {}

  /** Both backends stage alike, so wasm is no slower at any size, and `auto` takes it wherever it runs. */
  choose(backend: Backend): Workspace {
    const space = backend === "js" ? undefined : backend === "wasm" ? this.wasm.required() : this.wasm.shared();
    if (space !== undefined) return space;
    this.jsSpace ??= this.makeJs();
    return this.jsSpace;
  }
}
