import { workspaceFor } from "../backends/choose.js";
import { WINDOW_A, WINDOW_B, WINDOW_BYTES } from "../backends/workspace.js";
import { copyInto } from "../core/arrays.js";
import type { Backend } from "../core/types.js";
import { HAS_NATIVE_HEX, nativeUnhex } from "./built-ins.js";

let encoder: TextEncoder | undefined;

/** Fills `target` from the text at `start`. Returns `false` if it meets anything but a hex digit. */
export function unhex(text: string, start: number, target: Uint8Array, backend: Backend): boolean {
  const { length } = target;
  if (backend === "auto" && HAS_NATIVE_HEX) return nativeUnhex(text.slice(start, start + 2 * length), target);
  const space = workspaceFor(backend);
  encoder ??= new TextEncoder();
  for (let first = 0; first < length; first += WINDOW_BYTES / 2) {
    const count = Math.min(WINDOW_BYTES / 2, length - first);
    const from = start + 2 * first;
    // A character outside ASCII becomes bytes that are no digits, or does not fit and leaves the window short.
    const { written } = encoder.encodeInto(text.slice(from, from + 2 * count), space.windowB);
    if (written !== 2 * count || space.kernels.unhex(WINDOW_B, WINDOW_A, count) < count) return false;
    copyInto(target, space.windowA.first(count), first);
  }
  return true;
}
