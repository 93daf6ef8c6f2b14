import { workspaceFor } from "../backends/choose.js";
import { readOptions, type Settings } from "../core/options.js";

/** A call's options, checked. The `"wasm"` backend is refused where it cannot run, even if no value is to move. */
export function readSettings(options: object | undefined, others?: readonly string[]): Readonly<Settings> {
  const settings = readOptions(options, others);
  if (settings.backend === "wasm") workspaceFor("wasm");
  return settings;
}
