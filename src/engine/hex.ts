import { workspaceFor } from "../backends/choose.js";
import { hexKernels } from "../backends/js/hex.js";
import { WINDOW_A, WINDOW_B, WINDOW_BYTES } from "../backends/workspace.js";
import { copyInto } from "../core/arrays.js";
import { runtime } from "../core/runtime.js";
import type { Backend } from "../core/types.js";
import { HAS_NATIVE_HEX, nativeUnhex } from "./built-ins.js";

let encoder: TextEncoder | undefined;

/** A character outside ASCII becomes bytes that are no digits, or makes this return `false`. */
function stageAscii(text: string, window: Uint8Array): boolean {
  encoder ??= runtime.TextEncoder && new runtime.TextEncoder();
  if (encoder?.encodeInto) return encoder.encodeInto(text, window).written === text.length;
  for (let at = 0; at < text.length; at++) window[at] = Math.min(text.charCodeAt(at), 255);
  return true;
}

/** Fills `target` from the text at `start`. Returns `false` if it meets anything but a hex digit. */
export function unhex(text: string, start: number, target: Uint8Array, backend: Backend): boolean {
  const { length } = target;
  if (backend === "auto" && HAS_NATIVE_HEX) return nativeUnhex(text.slice(start, start + 2 * length), target);
  const space = workspaceFor(backend);
  for (let first = 0; first < length; first += WINDOW_BYTES / 2) {
    const count = Math.min(WINDOW_BYTES / 2, length - first);
    const from = start + 2 * first;
    if (
      !stageAscii(text.slice(from, from + 2 * count), space.windowB) ||
      space.kernels(hexKernels).unhex(WINDOW_B, WINDOW_A, count) < count
    )
      return false;
    copyInto(target, space.windowA.first(count), first);
  }
  return true;
}
