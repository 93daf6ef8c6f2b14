import { decode, toText } from "blobcodec";
import { doubles, type Job, NATIVE_READERS, onEachBackend, plainCopy, SIZES } from "../job.js";

function fromText(name: string, encoding: "hex" | "base64", sizes: number[]): Job {
  return {
    name,
    sizes,
    modes: ["into", "fresh"],
    prepare(size, mode, { Buffer }) {
      const text = toText(doubles(size), encoding);
      const into = mode === "into" ? new Float64Array(size / 8) : undefined;
      const ours = onEachBackend((backend) => {
        const options = { encoding, into, backend };
        return () => decode(text, "f64le", options);
      });
      const write = (): Float64Array => {
        const values = into ?? new Float64Array(size / 8);
        Buffer.from(values.buffer).write(text, encoding);
        return values;
      };
      const from = NATIVE_READERS[encoding];
      const native = from && !into && { [from.name]: () => from(text) };
      return {
        contestants: { ...ours, "Buffer.write": Buffer && write, ...native, ...plainCopy(size, mode) },
        reset: () => into?.fill(0),
      };
    },
  };
}

export const TEXT_JOBS: Job[] = [
  fromText("hex to f64le", "hex", SIZES),
  fromText("base64 to f64le, on each backend", "base64", SIZES.slice(2, 4)),
];
