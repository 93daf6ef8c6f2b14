// A framed value follows its own size, as a big-endian int32.
import type { Kernels } from "../kernels.js";
import { moveKernels } from "./move.js";
import { scatterKernels } from "./scatter.js";

export function frameKernels(buffer: ArrayBuffer): Pick<Kernels, "unframe" | "frame"> {
  const { gather } = moveKernels(buffer);
  const { scatter } = scatterKernels(buffer);
  const view = new DataView(buffer);

  return {
    unframe(source, target, count, size) {
      let index = 0;
      while (index < count && view.getInt32(source + index * (size + 4)) === size) index++;
      return gather(source + 4, target, index, size, size + 4);
    },

    frame(source, target, count, size) {
      for (let index = 0; index < count; index++) view.setInt32(target + index * (size + 4), size);
      return scatter(source, target + 4, count, size, size + 4);
    },
  };
}
