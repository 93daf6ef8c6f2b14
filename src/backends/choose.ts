import type { Backend } from "../core/types.js";
import { wasmStatus, wasmWorkspace } from "./wasm/instance.js";
import { WORKSPACE_BYTES, Workspace } from "./workspace.js";

let jsWorkspace: Workspace | undefined;

/** Both backends stage alike, so wasm is no slower at any size, and `auto` takes it wherever it runs. */
export function workspaceFor(backend: Backend): Workspace {
  const wasm = backend === "js" ? undefined : wasmWorkspace();
  if (wasm !== undefined) return wasm;
  if (backend === "wasm") throw new Error(`The "wasm" backend cannot run: ${wasmStatus().reason}. Use "auto" or "js".`);
  jsWorkspace ??= new Workspace(new ArrayBuffer(WORKSPACE_BYTES));
  return jsWorkspace;
}
