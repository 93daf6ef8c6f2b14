// All values side by side, in a number format or as records.
import { BlobError, type EncodeOptions, encode, type Format, type NumberArray } from "blobcodec";
import type { Output } from "../files/output.js";
import { type AnyFormat, isNumbers, nameOf, type Values } from "../values.js";
import { locating } from "./locating.js";
import type { Writer } from "./writer.js";

/** Why a value was refused, by the option that the library names. Here a scale is applied on reading, and so would not round. */
const REASONS: Record<string, (format: string) => string> = {
  scale: (format) => `a fraction, but ${format} holds integers`,
  overflow: (format) => `outside the range of ${format}. Use a wider format, or --overflow clamp`,
};

export function binaryWriter(output: Output, format: AnyFormat, options: EncodeOptions, keyName = ""): Writer<Values> {
  const bytesWriter: Writer<Uint8Array> = {
    rows: (_, { values }) => output.write(values),
    values: (bytes) => output.write(bytes),
    finish: async () => {},
  };
  return locating(bytesWriter, keyName, "Value", (values: Values, locate) => {
    try {
      return encode(values as NumberArray, format as Format, options);
    } catch (error) {
      if (!(error instanceof BlobError) || error.index === undefined || !isNumbers(values)) throw error;
      const reason = REASONS[error.option ?? ""]?.(nameOf(format)) ?? `which ${nameOf(format)} cannot hold`;
      throw new BlobError(error.code, `${locate(error.index)} is ${values[error.index]}, ${reason}.`);
    }
  });
}
