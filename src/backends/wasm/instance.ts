import { hostOrder } from "../../core/elements.js";
import { runtime } from "../../core/runtime.js";
import type { ReadingKernels } from "../kernels.js";
import { WORKSPACE_BYTES, Workspace } from "../workspace.js";

const PAGE_BYTES = 65536;

/** A module of kernels. It is compiled on first use, and a failure is kept as the reason for falling back. */
export class WasmKernels {
  failure: string | undefined;
  private module: WebAssembly.Module | undefined;
  private space: Workspace | undefined;

  constructor(private readonly load: () => WebAssembly.Module) {}

  /** The workspace that all staged calls share, or `undefined` where wasm cannot run. */
  shared(): Workspace | undefined {
    if (this.space !== undefined || this.failure !== undefined) return this.space;
    try {
      if (typeof WebAssembly === "undefined") throw new Error("this runtime has no WebAssembly");
      if (hostOrder === "be") throw new Error("this host is big-endian");
      this.space = this.instantiate(WORKSPACE_BYTES);
    } catch (error) {
      this.failure = (error as Error)?.message || String(error);
    }
    return this.space;
  }

  required(): Workspace {
    const space = this.shared();
    if (space) return space;
    throw new Error(`The "wasm" backend cannot run: ${this.failure}. Use "auto" or "js".`);
  }

  /** A new instance. Its memory grows once, before any view of it exists, so no view is ever detached. */
  instantiate(byteLength: number): Workspace {
    this.module ??= this.load();
    const { exports } = new WebAssembly.Instance(this.module);
    const memory = exports.memory as WebAssembly.Memory;
    if (byteLength > PAGE_BYTES) memory.grow(Math.ceil(byteLength / PAGE_BYTES) - 1);
    // V8 11 (Node 20) keeps a constant mask in a register, and swaps 1.6 times as fast with one.
    // Later versions rebuild it at each use, and run at 0.7 times.
    const swap = runtime.process?.versions?.v8?.startsWith("11.") ? exports.swapWithConstants : exports.swap;
    return new Workspace({ ...exports, swap } as unknown as ReadingKernels, memory.buffer);
  }
}
