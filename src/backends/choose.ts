// The choice between the backends.
import type { Backend } from "../types.js";
import { jsWorkspace } from "./js/workspace.js";
import { wasmStatus, wasmWorkspace } from "./wasm/instance.js";
import type { Workspace } from "./workspace.js";

export { residence } from "./wasm/allocate.js";

/** Below this many values, `auto` does not find wasm worth compiling. */
const FEWEST_VALUES_FOR_WASM = 16;

export function requireWasm(): void {
  if (wasmWorkspace()) return;
  throw new Error(`The "wasm" backend cannot run here: ${wasmStatus().reason}. Use "auto" or "js".`);
}

export function chooseWorkspace(backend: Backend, count: number): Workspace {
  if (backend === "js" || (backend === "auto" && count < FEWEST_VALUES_FOR_WASM)) return jsWorkspace();
  return wasmWorkspace() ?? jsWorkspace();
}
