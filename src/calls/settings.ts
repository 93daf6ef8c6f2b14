import { workspaceFor } from "../backends/choose.js";
import type { CallName } from "../core/option-table.js";
import { readOptions, type Settings } from "../core/options.js";

/** A call's options, checked. The `"wasm"` backend is refused where it cannot run, even if no value is to move. */
export function readSettings(options: object | undefined, call: CallName): Readonly<Settings> {
  const settings = readOptions(options, call);
  if (settings.backend === "wasm") workspaceFor("wasm");
  return settings;
}
