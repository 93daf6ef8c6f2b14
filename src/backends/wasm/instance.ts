// The kernels are compiled on first use, and a failure is kept as the reason for falling back.
import { hostOrder } from "../../elements.js";
import type { Kernels } from "../kernels.js";
import { runtime } from "../runtime.js";
import { WORKSPACE_BYTES, Workspace } from "../workspace.js";
import { loadModule } from "./module.js";

const PAGE_BYTES = 65536;

let compiled: WebAssembly.Module;
let shared: Workspace | undefined;
let failure: string | undefined;

/** A new instance. Its memory grows once, before any view of it exists, so no view is ever detached. */
export function instantiate(byteLength: number): Workspace {
  const { exports } = new WebAssembly.Instance(compiled);
  const memory = exports.memory as WebAssembly.Memory;
  const extraPages = Math.ceil(byteLength / PAGE_BYTES) - 1;
  if (extraPages > 0) memory.grow(extraPages);
  // V8 11 (Node 20) keeps a constant mask in a register, and swaps 1.6 times as fast with one.
  // Later versions rebuild it at each use, and run at 0.7 times.
  const swap = runtime.process?.versions?.v8?.startsWith("11.") ? exports.swapWithConstants : exports.swap;
  return new Workspace({ ...exports, swap } as unknown as Kernels, memory.buffer);
}

function start(): void {
  try {
    if (typeof WebAssembly === "undefined") throw new Error("this runtime has no WebAssembly");
    if (hostOrder === "be") throw new Error("WebAssembly is little-endian and this host is not");
    compiled = loadModule();
    shared = instantiate(WORKSPACE_BYTES);
  } catch (error) {
    failure = (error as Error)?.message || String(error);
  }
}

/** The workspace that all staged calls share, or `undefined` where wasm cannot run. */
export function wasmWorkspace(): Workspace | undefined {
  if (shared === undefined && failure === undefined) start();
  return shared;
}

/** Whether the wasm backend can run here and, if not, why. The first call compiles it. */
export function wasmStatus(): { available: boolean; reason?: string } {
  return wasmWorkspace() ? { available: true } : { available: false, reason: failure };
}
