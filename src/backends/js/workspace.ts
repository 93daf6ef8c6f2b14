// The JS kernels work on a window too. Each is a closure over views that never change, which lets the
// optimiser drop their bounds and type checks; that gains more than the staging copies cost.
import { WORKSPACE_BYTES, Workspace } from "../workspace.js";
import { bitKernels } from "./bits.js";
import { floatKernels } from "./float.js";
import { halfKernels } from "./half.js";
import { hexKernels } from "./hex.js";
import { integerKernels } from "./integer.js";
import { moveKernels } from "./move.js";
import { quantizeKernels } from "./quantize.js";

let shared: Workspace | undefined;

export function jsWorkspace(): Workspace {
  if (shared === undefined) {
    const buffer = new ArrayBuffer(WORKSPACE_BYTES);
    const kernels = {
      ...moveKernels(buffer),
      ...integerKernels(buffer),
      ...floatKernels(buffer),
      ...quantizeKernels(buffer),
      ...halfKernels(buffer),
      ...bitKernels(buffer),
      ...hexKernels(buffer),
    };
    shared = new Workspace(kernels, buffer);
  }
  return shared;
}
