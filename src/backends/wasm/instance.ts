// The kernels are compiled on first use, and a failure is kept as the reason for falling back.
import { hostOrder } from "../../core/elements.js";
import type { Kernels } from "../kernels.js";
import { WORKSPACE_BYTES, Workspace } from "../workspace.js";
import { loadModule } from "./module.js";

const PAGE_BYTES = 65536;

interface Exports extends Kernels {
  readonly memory: WebAssembly.Memory;
}

let compiled: WebAssembly.Module | undefined;
let shared: Workspace | undefined;
let failure: string | undefined;

/** The workspace that all staged calls share, or `undefined` where wasm cannot run. */
export function wasmWorkspace(): Workspace | undefined {
  if (shared !== undefined || failure !== undefined) return shared;
  try {
    if (typeof WebAssembly === "undefined") throw new Error("this runtime has no WebAssembly");
    if (hostOrder === "be") throw new Error("this host is big-endian");
    shared = instantiate(WORKSPACE_BYTES);
  } catch (error) {
    failure = (error as Error)?.message || String(error);
  }
  return shared;
}

/**
 * Whether the wasm backend can run here and, if not, why. The first call compiles it.
 *
 * @throws Never. A failure to compile is the `reason`.
 * @example
 * wasmStatus(); // → { available: true }
 */
export function wasmStatus(): { available: boolean; reason?: string } {
  return wasmWorkspace() ? { available: true } : { available: false, reason: failure };
}

/** A new instance. Its memory grows once, before any view of it exists, so no view is ever detached. */
export function instantiate(byteLength: number): Workspace {
  compiled ??= loadModule();
  const instance = new WebAssembly.Instance(compiled);
  const { memory, ...kernels } = instance.exports as WebAssembly.Exports & Exports;
  const lacking = byteLength - memory.buffer.byteLength;
  if (lacking > 0) memory.grow(Math.ceil(lacking / PAGE_BYTES));
  return new Workspace(memory.buffer, kernels);
}
