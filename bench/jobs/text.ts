import { decode, toText } from "blobcodec";
import { doubles, type Job, onEachBackend, plainCopy, SIZES } from "../job.js";

export const HEX_JOB: Job = {
  name: "hex to f64le",
  sizes: SIZES,
  modes: ["into", "fresh"],
  prepare(size, mode, { Buffer }) {
    const text = Buffer ? Buffer.from(doubles(size)).toString("hex") : toText(doubles(size), "hex");
    const into = mode === "into" ? new Float64Array(size / 8) : undefined;
    const ours = onEachBackend((backend) => {
      const options = { encoding: "hex", into, backend } as const;
      return () => decode(text, "f64le", options);
    });
    const write = (): Float64Array => {
      const values = into ?? new Float64Array(size / 8);
      Buffer.from(values.buffer).write(text, "hex");
      return values;
    };
    return {
      contestants: { ...ours, "Buffer.write": Buffer && write, ...plainCopy(size, mode) },
      reset: () => into?.fill(0),
    };
  },
};
