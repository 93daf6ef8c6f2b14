import { decode, toText } from "blobcodec";
import { doubles, type Job, NATIVE_READERS, onEachBackend, plainCopy, SIZES, sliced } from "../job.js";

function fromText(encoding: "hex" | "base64"): Job {
  return {
    name: `${encoding} to f64le`,
    sizes: SIZES,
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
      const viaBuffer = !into && { "Buffer.from, copied out": () => sliced(Buffer.from(text, encoding)) };
      return {
        contestants: { ...ours, "Buffer.write": Buffer && write, ...viaBuffer, ...native, ...plainCopy(size, mode) },
        reset: () => into?.fill(0),
      };
    },
  };
}

export const TEXT_JOBS: Job[] = [fromText("hex"), fromText("base64")];
