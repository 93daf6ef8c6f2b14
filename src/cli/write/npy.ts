// A .npy file whose size is not known until its end. Its header is written last, in room that was kept for it.
import { BlobError, type NumberArray, type NumberFormat } from "blobcodec";
import { Input } from "../io/input.js";
import { type Output, replaceFile } from "../io/output.js";
import { temporaryPath } from "../io/temporary.js";
import { counted } from "../text.js";
import { binaryWriter } from "./binary.js";
import { rowLabel, type Writer } from "./writer.js";

const ALIGNMENT = 64;

/** `empty` is an array of the values' type. `width` is a table's row length where that is known beforehand. */
export async function npyWriter(
  output: Output,
  empty: NumberArray,
  keyName: string | undefined,
  width?: number,
): Promise<Writer> {
  const size = empty.BYTES_PER_ELEMENT;
  const kind = /Float/.test(empty.constructor.name) ? "f" : /Uint/.test(empty.constructor.name) ? "u" : "i";
  const descr = `${size === 1 ? "|" : "<"}${kind}${size}`;
  // A pipe cannot go back to its start, so the file is made elsewhere first.
  const spoolPath = output.rewrite ? undefined : temporaryPath();
  const file = spoolPath ? await replaceFile(spoolPath) : output;
  const body = binaryWriter(file, `${kind}${8 * size}${size === 1 ? "" : "le"}` as NumberFormat, {}, keyName ?? "");
  let rowLength = width;
  let count = 0;
  let room: number | undefined;

  async function keepRoom(shape?: readonly number[]): Promise<void> {
    if (room !== undefined) return;
    room = header(descr, shape ?? [Number.MAX_SAFE_INTEGER, Number.MAX_SAFE_INTEGER]).length;
    await file.write(new Uint8Array(room));
  }

  return {
    async rows(keys, column) {
      await keepRoom();
      await body.rows(keys, column);
      const lengthOf = (row: number): number => column.offsets[row + 1] - column.offsets[row];
      rowLength ??= lengthOf(0);
      const odd = keys.findIndex((_, row) => lengthOf(row) !== rowLength);
      if (odd >= 0) {
        const fault = `${rowLabel(count + odd, keyName ?? "", keys[odd])} has ${counted(lengthOf(odd), "value")}, but the first has ${rowLength}`;
        throw new BlobError("BAD_LENGTH", `${fault}. A .npy array needs rows of one length, and CSV does not.`);
      }
      count += keys.length;
    },

    async values(values, shape) {
      await keepRoom(shape);
      await body.values(values);
      count += values.length;
    },

    async finish(shape = keyName === undefined ? [count] : [count, rowLength ?? 0]) {
      await keepRoom(shape);
      await file.rewrite?.(header(descr, shape, room));
      if (!spoolPath) return;
      await file.close();
      file.publish();
      for await (const chunk of new Input(spoolPath).chunks()) await output.write(chunk);
    },
  };
}

function header(descr: string, shape: readonly number[], size?: number): Buffer {
  const dictionary = `{'descr': '${descr}', 'fortran_order': False, 'shape': (${shape.join(", ")}${shape.length === 1 ? "," : ""}), }`;
  const start = "\x93NUMPY\x01\x00..";
  const length = size ?? ALIGNMENT * Math.ceil((start.length + dictionary.length + 1) / ALIGNMENT);
  const bytes = Buffer.from(`${`${start}${dictionary}`.padEnd(length - 1)}\n`, "latin1");
  bytes.writeUInt16LE(length - start.length, start.length - 2);
  return bytes;
}
