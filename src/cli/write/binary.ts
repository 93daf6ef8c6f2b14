// All values side by side, in a number format.
import { BlobError, type Column, type EncodeOptions, encode, type Format, type NumberArray } from "blobcodec";
import type { Output } from "../io/output.js";
import { rowLabel, type Writer } from "./writer.js";

/** Why a value was refused, by the option that the library names. Here a scale is applied on reading, and so would not round. */
const REASONS: Record<string, (format: string) => string> = {
  scale: (format) => `a fraction, but ${format} holds integers`,
  overflow: (format) => `outside the range of ${format}. Use a wider format, or --overflow clamp`,
};

export function binaryWriter(output: Output, format: Format, options: EncodeOptions, keyName: string): Writer {
  let rowsDone = 0;
  let valuesDone = 0;

  /** `locate` names the value at fault, which the library counts from the start of this part. */
  async function write(values: NumberArray, locate: (index: number) => string): Promise<void> {
    let bytes: Uint8Array;
    try {
      bytes = encode(values, format, options);
    } catch (error) {
      if (!(error instanceof BlobError) || error.index === undefined) throw error;
      const name = typeof format === "string" ? format : format.name;
      const reason = REASONS[error.option ?? ""]?.(name) ?? `which ${name} cannot hold`;
      throw new BlobError(error.code, `${locate(error.index)} is ${values[error.index]}, ${reason}.`);
    }
    valuesDone += values.length;
    await output.write(bytes);
  }

  return {
    async rows(keys, column) {
      refuseNull(keys, column, rowsDone, keyName);
      await write(column.values, (index) => {
        const row = column.offsets.findIndex((offset) => offset > index) - 1;
        return `${rowLabel(rowsDone + row, keyName, keys[row])}: Value ${index - column.offsets[row]}`;
      });
      rowsDone += keys.length;
    },
    values: (values) => write(values, (index) => `Value ${valuesDone + index}`),
    finish: async () => {},
  };
}

/** A NULL row that was not filled with NaN would vanish from binary output. */
function refuseNull(keys: readonly unknown[], column: Column, rowsDone: number, keyName: string): void {
  const { offsets, validity } = column;
  const row = validity ? keys.findIndex((_, row) => offsets[row] === offsets[row + 1] && column.at(row) === null) : -1;
  if (row < 0) return;
  const cure = "Leave it out with --where, or fill it with --null-rows nan and --length";
  throw new BlobError(
    "NULL_ELEMENT",
    `${rowLabel(rowsDone + row, keyName, keys[row])} is NULL, which only CSV can show. ${cure}.`,
  );
}
