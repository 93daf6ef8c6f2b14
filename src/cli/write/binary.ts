// All values side by side, in a number format or as records.
import { BlobError, type EncodeOptions, encode, type Format, type NumberArray } from "blobcodec";
import type { Output } from "../io/output.js";
import { type AnyFormat, countOf, isNumbers, nameOf, type Values } from "../values.js";
import { rowLabel, type Writer } from "./writer.js";

/** Why a value was refused, by the option that the library names. Here a scale is applied on reading, and so would not round. */
const REASONS: Record<string, (format: string) => string> = {
  scale: (format) => `a fraction, but ${format} holds integers`,
  overflow: (format) => `outside the range of ${format}. Use a wider format, or --overflow clamp`,
};

export function binaryWriter(output: Output, format: AnyFormat, options: EncodeOptions, keyName = ""): Writer<Values> {
  let rowsDone = 0;
  let valuesDone = 0;

  /** `locate` names the value at fault, which the library counts from the start of this part. */
  async function write(values: Values, locate: (index: number) => string): Promise<void> {
    let bytes: Uint8Array;
    try {
      bytes = encode(values as NumberArray, format as Format, options);
    } catch (error) {
      if (!(error instanceof BlobError) || error.index === undefined || !isNumbers(values)) throw error;
      const reason = REASONS[error.option ?? ""]?.(nameOf(format)) ?? `which ${nameOf(format)} cannot hold`;
      throw new BlobError(error.code, `${locate(error.index)} is ${values[error.index]}, ${reason}.`);
    }
    valuesDone += countOf(values);
    await output.write(bytes);
  }

  return {
    async rows(keys, { values, offsets }) {
      await write(values, (index) => {
        const row = offsets.findIndex((offset) => offset > index) - 1;
        return `${rowLabel(rowsDone + row, keyName, keys[row])}: Value ${index - offsets[row]}`;
      });
      rowsDone += keys.length;
    },
    values: (values) => write(values, (index) => `Value ${valuesDone + index}`),
    finish: async () => {},
  };
}
