// All that decoding a number format needs. Nothing here may import all.ts: that keeps `decode` small in a bundle.

import type { Planner } from "../engine/plan.js";
import { readingSteps } from "../engine/reading-steps.js";
import { KernelSet } from "./choose.js";
import { floatKernels } from "./js/float.js";
import { hexKernels } from "./js/hex.js";
import { moveKernels } from "./js/move.js";
import { widenKernels } from "./js/widen.js";
import { WasmKernels } from "./wasm/instance.js";
import { loadReading } from "./wasm/module.js";
import { WORKSPACE_BYTES, Workspace } from "./workspace.js";

/**
 * The JS kernels work on a window too. Each is made once, as a closure over views that never change, which lets the
 * optimiser drop their checks. That gains about as much as the staging copies cost.
 */
function readingInJs(): Workspace {
  const buffer = new ArrayBuffer(WORKSPACE_BYTES);
  return new Workspace(
    { ...moveKernels(buffer), ...widenKernels(buffer), ...floatKernels(buffer), ...hexKernels(buffer) },
    buffer,
  );
}

export const READING_KERNELS = new KernelSet(new WasmKernels(loadReading), readingInJs);

export const READING: Planner = { kernels: READING_KERNELS, encodes: false, steps: readingSteps };

/** Whether the wasm backend can run here and, if not, why. The first call compiles it. */
export function wasmStatus(): { available: boolean; reason?: string } {
  const { wasm } = READING_KERNELS;
  return wasm.shared() ? { available: true } : { available: false, reason: wasm.failure };
}
