import { WORKSPACE_BYTES, Workspace } from "../workspace.js";
import { bitKernels } from "./bits.js";
import { floatKernels } from "./float.js";
import { frameKernels } from "./frames.js";
import { hexKernels } from "./hex.js";
import { moveKernels } from "./move.js";
import { narrowKernels } from "./narrow.js";
import { quantizeKernels } from "./quantize.js";
import { widenKernels } from "./widen.js";

let shared: Workspace | undefined;

/**
 * The JS kernels work on a window too. Each is made once, as a closure over views that never change, which lets the
 * optimiser drop their checks. That gains about as much as the staging copies cost.
 */
export function jsWorkspace(): Workspace {
  if (shared !== undefined) return shared;
  const buffer = new ArrayBuffer(WORKSPACE_BYTES);
  const moves = moveKernels(buffer);
  const kernels = {
    ...moves,
    ...frameKernels(buffer, moves),
    ...widenKernels(buffer),
    ...narrowKernels(buffer),
    ...floatKernels(buffer),
    ...quantizeKernels(buffer),
    ...bitKernels(buffer),
    ...hexKernels(buffer),
  };
  shared = new Workspace(kernels, buffer);
  return shared;
}
