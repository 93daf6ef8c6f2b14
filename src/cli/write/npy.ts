// A .npy file whose shape is not known until its end. Its header is written last, in room that was kept for it.
import { BlobError, decode, encode, type Format, type NumberArray, type NumberFormat } from "blobcodec";
import { npy } from "blobcodec/formats";
import type { RecordLayout } from "blobcodec/records";
import { Input } from "../files/input.js";
import { type Output, replaceFile } from "../files/output.js";
import { temporaryPath } from "../files/temporary.js";
import { counted } from "../text.js";
import { countOf, type Values } from "../values.js";
import { binaryWriter } from "./binary.js";
import { rowLabel, type Writer } from "./writer.js";

export interface NpyPlan {
  /** How each item is written. */
  readonly item: NumberFormat | RecordLayout;
  /** The name of the rows' key. Absent for a file's values. */
  readonly key: string | undefined;
  /** The dimensions of each row, or of the file, where the flags give them. */
  readonly shape: readonly number[] | undefined;
  /** The values in each row, where the flags give that. */
  readonly length: number | undefined;
  /** For an array field, its values in one record. Each record is then a row. */
  readonly width: number | undefined;
  /** Whether all rows go into one dimension, as an index says where each lies. */
  readonly isFlat: boolean;
}

/** The format that writes an array's values as they are. */
export function naturalFormat({ constructor: { name }, BYTES_PER_ELEMENT: size }: NumberArray): NumberFormat {
  const kind = /Float/.test(name) ? "f" : /Uint/.test(name) ? "u" : "i";
  return `${kind}${8 * size}${size === 1 ? "" : "le"}` as NumberFormat;
}

export async function npyWriter(output: Output, plan: NpyPlan): Promise<Writer<Values>> {
  const { item, key, width, isFlat } = plan;
  const emptyHeader = headerMaker(item);
  // A pipe cannot go back to its start, so the file is made elsewhere first.
  const spoolPath = output.rewrite ? undefined : temporaryPath();
  const file = spoolPath ? await replaceFile(spoolPath) : output;
  const body = binaryWriter(file, item, {}, key);
  let rowLength = plan.length;
  let [rows, count] = [0, 0];
  let header: Buffer | undefined;

  function shapeSoFar(stored: readonly number[] | undefined): readonly number[] {
    if (isFlat) return [count];
    const last = width ? [width] : [];
    if (key === undefined) return [...(stored ?? plan.shape ?? [count / (width ?? 1)]), ...last];
    if (width && !plan.shape) return [count / width, width];
    return [rows, ...(plan.shape ?? [rowLength ?? 0]), ...last];
  }

  async function keepRoom(stored?: readonly number[]): Promise<Buffer> {
    if (!header) {
      header = emptyHeader(shapeSoFar(stored));
      await file.write(header);
    }
    return header;
  }

  function checkEven(keys: readonly unknown[], offsets: Int32Array): void {
    const lengthOf = (row: number): number => offsets[row + 1] - offsets[row];
    rowLength ??= lengthOf(0);
    const odd = keys.findIndex((_, row) => lengthOf(row) !== rowLength);
    if (odd < 0) return;
    const found = counted(lengthOf(odd), typeof item === "string" ? "value" : "record");
    const fault = `${rowLabel(rows + odd, key ?? "", keys[odd])} has ${found}, but the first has ${rowLength}`;
    const cure = "For rows of different lengths, give --index PATH, which makes the array flat.";
    throw new BlobError("BAD_LENGTH", `${fault}. ${cure}`);
  }

  return {
    async rows(keys, column) {
      if (!width && !isFlat) checkEven(keys, column.offsets);
      await keepRoom();
      await body.rows(keys, column);
      rows += keys.length;
      count += countOf(column.values);
    },

    async values(values, stored) {
      await keepRoom(stored);
      await body.values(values);
      count += countOf(values);
    },

    async finish(stored) {
      await file.rewrite?.(withShape(await keepRoom(stored), shapeSoFar(stored)));
      if (!spoolPath) return;
      await file.close();
      file.publish();
      for await (const chunk of new Input(spoolPath).chunks()) await output.write(chunk);
    },
  };
}

/** Gives the header of an array with no rows. NumPy's has room for 20 more digits, which is more than any size needs. */
function headerMaker(item: NpyPlan["item"]): (shape: readonly number[]) => Buffer {
  const format = npy(item as RecordLayout) as unknown as Format;
  const nothing = decode(new Uint8Array(0), item as Format);
  return (shape) => Buffer.from(encode(nothing, format, { shape: [0, ...shape.slice(1)] }));
}

/** The shape is the last entry of the header. */
function withShape(header: Buffer, shape: readonly number[]): Buffer {
  const at = header.lastIndexOf("(");
  header.fill(" ", at, header.length - 1).write(`(${shape.join(", ")}${shape.length === 1 ? "," : ""}), }`, at);
  return header;
}
