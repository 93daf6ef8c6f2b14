import { execFileSync } from "node:child_process";
import { allocate, createSwapStream, swapBytes } from "blobcodec";
import { record } from "blobcodec/records";
import { doubles, type Job, KIB, MIB, misaligned, onEachBackend, plainCopy, SIZES, viewOf } from "../job.js";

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

const STRUCT = record({ time: "f64be", x: "f32be", y: "f32be", flags: "u16be" }, { layout: "packed" });

function unrolled(data: Uint8Array): Uint8Array {
  const view = viewOf(data);
  for (let at = 0, end = data.length; at < end; at += 18) {
    const high = view.getInt32(at);
    view.setInt32(at, view.getInt32(at + 4), true);
    view.setInt32(at + 4, high, true);
    view.setInt32(at + 8, view.getInt32(at + 8), true);
    view.setInt32(at + 12, view.getInt32(at + 12), true);
    view.setUint16(at + 16, view.getUint16(at + 16), true);
  }
  return data;
}

const STRUCTS: Job = {
  name: "swap of 18-byte structs",
  sizes: [1600, MIB],
  modes: ["in place"],
  prepare(size) {
    const data = misaligned(size - (size % 18));
    const original = doubles(size).subarray(0, data.length);
    const ours = onEachBackend((backend) => () => swapBytes(data, STRUCT, { backend }));
    return { contestants: { ...ours, "unrolled loop": () => unrolled(data) }, reset: () => data.set(original) };
  },
};

const STREAM: Job = {
  name: "swap stream, chunks of 64 KiB",
  sizes: [4 * MIB],
  modes: ["fresh"],
  prepare(size) {
    const chunk = doubles(64 * KIB);
    async function through(stream: TransformStream<Uint8Array, Uint8Array>): Promise<Uint8Array[]> {
      let left = size / chunk.length;
      const source = new ReadableStream({ pull: (queue) => (left-- > 0 ? queue.enqueue(chunk) : queue.close()) });
      const parts: Uint8Array[] = [];
      await source.pipeThrough(stream).pipeTo(new WritableStream({ write: (part) => void parts.push(part) }));
      return parts;
    }
    const byHand = () => new TransformStream({ transform: (part, queue) => queue.enqueue(Buffer.from(part).swap32()) });
    return {
      contestants: { auto: async () => through(createSwapStream(4)), "copy, swap32": async () => through(byHand()) },
    };
  },
};

const PIPES: Job = {
  name: "swap 2 between pipes, Node's start included",
  sizes: [256 * MIB],
  modes: ["fresh"],
  prepare(size) {
    const piped = (filter: string) => () =>
      execFileSync("sh", ["-c", `yes abc | head -c ${size} | ${filter} | tail -c 4096`, process.execPath]);
    const dd = piped("dd conv=swab bs=64K iflag=fullblock status=none");
    return { contestants: { auto: piped('"$0" dist/esm/cli/main.js swap 2 -'), "dd conv=swab": dd } };
  },
};

export const SWAP_JOBS: Job[] = [swapping(2), swapping(4), swapping(8), STRUCTS, STREAM, PIPES, swapping(8, true)];
