// Every kernel, and the planners that need more than those of reading.ts.

import type { Planner } from "../engine/plan.js";
import { unwrappingSteps, wrappingSteps } from "../engine/wrapping-steps.js";
import { KernelSet } from "./choose.js";
import { bitKernels } from "./js/bits.js";
import { moreMoveKernels } from "./js/frames.js";
import { narrowKernels } from "./js/narrow.js";
import { quantizeKernels } from "./js/quantize.js";
import type { Kernels } from "./kernels.js";
import { READING_KERNELS } from "./reading.js";
import { WasmKernels } from "./wasm/instance.js";
import { loadAll } from "./wasm/module.js";
import { Workspace } from "./workspace.js";

function allInJs(): Workspace {
  const { buffer, kernels: reading } = READING_KERNELS.choose("js");
  const kernels: Kernels = {
    ...reading,
    ...narrowKernels(buffer),
    ...quantizeKernels(buffer),
    ...bitKernels(buffer),
    ...moreMoveKernels(buffer, reading.gather),
  };
  return new Workspace(kernels, buffer);
}

export const ALL_KERNELS = new KernelSet(new WasmKernels(loadAll), allInJs);

export const UNWRAPPING: Planner = { kernels: ALL_KERNELS, encodes: false, steps: unwrappingSteps };
export const WRITING: Planner = { kernels: ALL_KERNELS, encodes: true, steps: wrappingSteps };
