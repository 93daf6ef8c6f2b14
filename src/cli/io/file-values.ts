// The values of a file that is not a database.
import { constants, unzipSync } from "node:zlib";
import {
  BlobError,
  codec,
  createDecodeStream,
  decode,
  type Format,
  type NumberArray,
  type NumberFormat,
  shapeOf,
  toBytes,
} from "blobcodec";
import { parseFormat } from "blobcodec/formats";
import { type Decoding, isBare, storesShape } from "../decoding.js";
import { WrongCall } from "../failure.js";
import type { Input } from "./input.js";
import { savedText } from "./saved-text.js";

/** A file up to this size is decoded whole, so that a fault gets its full diagnosis and nothing is written before it. */
const LONGEST_WHOLE = 4 * 2 ** 20;
const GUARDED_BYTES = 4096;
const TYPES = "f64 f32 f16 i64 u64 i32 u32 i16 u16 i8 u8".split(" ");

export interface FileValues {
  readonly parts: Iterable<NumberArray> | AsyncIterable<NumberArray>;
  /** Absent for a stream. */
  readonly shape?: readonly number[];
}

export async function wholeBytes(input: Input, { options: { encoding, guard } }: Decoding): Promise<Uint8Array> {
  await refuseDatabase(input, guard);
  const bytes = await input.head(Infinity);
  return encoding ? toBytes(savedText(bytes, input.name, encoding !== "latin1"), encoding) : bytes;
}

async function refuseDatabase(input: Input, guard: boolean | undefined): Promise<void> {
  if (guard && (await input.isSqlite())) {
    throw new WrongCall(
      `${input.name} is a SQLite database. Give its TABLE and COLUMN, which blobcodec inspect lists.`,
    );
  }
}

export async function readValues(
  input: Input,
  decoding: Decoding,
  onBytes: (done: number) => void,
): Promise<FileValues> {
  const {
    format,
    options: { encoding, guard, ...options },
  } = decoding;
  const head = await input.head(LONGEST_WHOLE + 1);
  if (encoding || !isBare(format) || head.length <= LONGEST_WHOLE) {
    const bytes = await wholeBytes(input, decoding);
    const values = codec(format, { ...options, guard }).decode(bytes);
    return { parts: [values], shape: storesShape(format) ? storedShape(bytes, format) : [values.length] };
  }
  await refuseDatabase(input, guard);
  if (guard) guardStart(head, format as NumberFormat, options.offset);
  return { parts: streamValues(input, createDecodeStream(format as NumberFormat, options), onBytes) };
}

/** With `--as` the file may be of another type than the format names, and `shapeOf` takes only the right one. */
function storedShape(bytes: Uint8Array, format: Format): number[] {
  const { name } = format as Exclude<Format, string>;
  for (const type of TYPES) {
    try {
      return shapeOf(bytes, parseFormat(name.replace(/(?<=(npy|postgresArray)\(")\w+/, type)));
    } catch {
      // The next type may be it.
    }
  }
  return shapeOf(bytes, format);
}

/** Whether all of `start` inflates without a fault, which bare numbers do not. */
function inflates(start: Buffer): boolean {
  try {
    const result: unknown = unzipSync(start, { finishFlush: constants.Z_SYNC_FLUSH, info: true });
    return (result as { engine: { bytesWritten: number } }).engine.bytesWritten === start.length;
  } catch {
    return false;
  }
}

/** The guard judges whole cells, but compression, text and `.npy` show in the first bytes. */
function guardStart(head: Buffer, format: NumberFormat, offset = 0): void {
  if (format !== "u8" && format !== "i8" && inflates(head.subarray(0, GUARDED_BYTES))) {
    const fault = "It starts as a zlib or gzip stream, so decompress it first.";
    throw new BlobError("BAD_INPUT", `The cell does not hold bare values. ${fault}`);
  }
  try {
    // Spaces at the end stand for the unseen rest of a list.
    decode(Buffer.concat([head.subarray(offset, offset + GUARDED_BYTES), Buffer.alloc(8, " ")]), format, {
      guard: true,
      backend: "js",
    });
  } catch (error) {
    if (error instanceof BlobError && error.code === "BAD_INPUT") throw error;
  }
}

async function* streamValues(
  input: Input,
  stream: TransformStream<Uint8Array, NumberArray>,
  onBytes: (done: number) => void,
): AsyncGenerator<NumberArray> {
  const chunks = input.chunks();
  let done = 0;
  const source = new ReadableStream<Uint8Array>({
    async pull(controller) {
      const { value } = await chunks.next();
      if (!value) return controller.close();
      done += value.length;
      onBytes(done);
      controller.enqueue(value);
    },
  });
  const reader = source.pipeThrough(stream).getReader();
  for (let part = await reader.read(); !part.done; part = await reader.read()) yield part.value;
}
