import { decodeColumn } from "blobcodec";
import { doubles, type Job, NO_GUARD, onEachBackend, plainCopy, sliced } from "../job.js";

function column(format: "f64le" | "f64be", rows: number, width: number): Job {
  const rowBytes = 8 * width;
  return {
    name: `${format} column, ${width} a row`,
    sizes: [rows * rowBytes],
    modes: ["fresh"],
    prepare(size, mode, { Buffer }) {
      const all = doubles(size);
      const blobs: Uint8Array[] = Array.from({ length: rows }, (_, row) =>
        Buffer.from(all.buffer, all.byteOffset + row * rowBytes, rowBytes),
      );
      const rivals =
        format === "f64le"
          ? {
              "Buffer.concat": Buffer && (() => Buffer.concat(blobs)),
              "a slice per row": () => blobs.map(sliced),
              [NO_GUARD]: () => decodeColumn(blobs, format, { guard: false }),
            }
          : { "Buffer.concat, swap64": Buffer && (() => Buffer.concat(blobs).swap64()) };
      const ours = onEachBackend((backend) => () => decodeColumn(blobs, format, { backend }));
      return { contestants: { ...ours, ...rivals, ...plainCopy(size, mode) } };
    },
  };
}

export const COLUMN_JOBS: Job[] = [
  column("f64le", 50_000, 200),
  column("f64le", 200_000, 8),
  column("f64be", 50_000, 200),
  column("f64be", 200_000, 8),
];
