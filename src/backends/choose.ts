// The choice between wasm and JS. docs/performance.md has the measurements.
import type { Backend } from "../types.js";
import { jsWorkspace } from "./js/workspace.js";
import { residence } from "./wasm/allocate.js";
import { wasmStatus, wasmWorkspace } from "./wasm/instance.js";
import type { Workspace } from "./workspace.js";

/** Below this many values the backends tie, and JS spares a small program the compiling. */
const FEWEST_VALUES_FOR_WASM = 16;

export function requireWasm(): void {
  if (wasmWorkspace()) return;
  throw new Error(`The "wasm" backend cannot run here: ${wasmStatus().reason}. Use "auto" or "js".`);
}

export function chooseWorkspace(backend: Backend, count: number): Workspace {
  if (backend === "js" || (backend === "auto" && count < FEWEST_VALUES_FOR_WASM)) return jsWorkspace();
  return wasmWorkspace() ?? jsWorkspace();
}

/** Prefers an arena that holds the target or the source, which then needs no staging. */
export function workspaceForLong(backend: Backend, source: Uint8Array, target: Uint8Array): Workspace {
  return backend === "js"
    ? jsWorkspace()
    : (residence(target) ?? residence(source) ?? wasmWorkspace() ?? jsWorkspace());
}
