import { allocate, swapBytes } from "blobcodec";
import { doubles, type Job, misaligned, onEachBackend, plainCopy, SIZES, viewOf } from "../job.js";

const LOOPS = {
  2(data: Uint8Array): Uint8Array {
    const view = viewOf(data);
    for (let at = 0, end = data.length; at < end; at += 2) view.setUint16(at, view.getUint16(at), true);
    return data;
  },
  4(data: Uint8Array): Uint8Array {
    const view = viewOf(data);
    for (let at = 0, end = data.length; at < end; at += 4) view.setInt32(at, view.getInt32(at), true);
    return data;
  },
  8(data: Uint8Array): Uint8Array {
    const view = viewOf(data);
    for (let at = 0, end = data.length; at < end; at += 8) {
      const high = view.getInt32(at);
      view.setInt32(at, view.getInt32(at + 4), true);
      view.setInt32(at + 4, high, true);
    }
    return data;
  },
};

function swapping(width: 2 | 4 | 8, resident = false): Job {
  return {
    name: `swap ${width}${resident ? " in allocate memory" : ""}`,
    sizes: SIZES,
    modes: ["in place"],
    prepare(size, mode, { Buffer, bswap }) {
      const original = doubles(size);
      const data = resident ? allocate(size) : misaligned(size);
      const buffer = Buffer?.from(data.buffer, data.byteOffset, size);
      const method = `swap${8 * width}`;
      // bswap takes its width from a typed array, and so needs aligned memory.
      const typed = resident ? new Float64Array(data.buffer, data.byteOffset, size / 8) : undefined;
      const ours = onEachBackend((backend) => {
        const options = backend === "auto" ? undefined : { backend };
        return () => swapBytes(data, width, options);
      });
      return {
        contestants: {
          ...ours,
          "DataView loop": () => LOOPS[width](data),
          [`Buffer.${method}`]: buffer && (() => buffer[method]()),
          ...(typed && { bswap: bswap && (() => bswap(typed) ?? typed) }),
          ...plainCopy(size, mode),
        },
        reset: () => data.set(original),
      };
    },
  };
}

export const SWAP_JOBS: Job[] = [swapping(2), swapping(4), swapping(8), swapping(8, true)];
