// Reverses groups of bytes where they lie.
import { tripleKernels } from "../backends/js/triples.js";
import type { Step } from "../backends/workspace.js";
import { BYTE, type Swapper } from "../core/elements.js";
import { DEFAULTS } from "../core/options.js";
import type { Backend } from "../core/types.js";
import { swapInPlace } from "./built-ins.js";
import { type Mover, moverFor } from "./mover.js";
import { swapStep } from "./reading-steps.js";

/** A swap is planned as a move of `size` bytes, from bytes to bytes. */
export function swapMover(size: number, step: Step, backend: Backend): Mover {
  const group = { ...BYTE, size };
  return moverFor({ encodes: true, steps: () => [step] }, group, group, { ...DEFAULTS, backend });
}

const swap3: Step = (space, source, target, count) => space.kernels(tripleKernels).swap3(source, target, count);

export function groupSwapper(width: number, backend: Backend): Swapper {
  const mover = swapMover(width, width === 3 ? swap3 : swapStep(width), backend);
  return {
    size: width,
    swap(bytes) {
      const builtIn = backend === "auto" ? swapInPlace(width, bytes) : undefined;
      if (builtIn) builtIn.call(bytes);
      else mover.move(bytes, bytes, 0, bytes.length / width);
    },
  };
}
