// The values of a file that is not a database.
import { BlobError, codec, createDecodeStream, type NumberArray, type NumberFormat, shapeOf, toBytes } from "blobcodec";
import { type Decoding, isBare, storesShape } from "../decoding.js";
import { WrongCall } from "../failure.js";
import type { Input } from "./input.js";
import { savedText } from "./saved-text.js";

/** A file up to this size is decoded whole, so that a fault gets its full diagnosis and nothing is written before it. */
const LONGEST_WHOLE = 4 * 2 ** 20;
/** A longer file whose start the guard doubts is judged whole, as a short one is, up to this size. */
const LONGEST_JUDGED = 256 * 2 ** 20;

export interface FileValues {
  readonly parts: Iterable<NumberArray> | AsyncIterable<NumberArray>;
  /** Absent for a stream. */
  readonly shape?: readonly number[];
}

export async function wholeBytes(input: Input, { options: { encoding, guard } }: Decoding): Promise<Uint8Array> {
  await refuseDatabase(input, guard);
  const bytes = await input.head(Infinity);
  if (!encoding) return bytes;
  const text = savedText(bytes, input.name, encoding !== "latin1");
  // Postgres escapes every line break that is data, so one at the end is the file's.
  return toBytes(encoding === "bytea" ? text.replace(/[\r\n]+$/, "") : text, encoding);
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
  const field = codec(format, { ...options, guard });
  if (encoding || !isBare(format) || !(await mayStream(input, decoding))) {
    const bytes = await wholeBytes(input, decoding);
    const values = field.decode(bytes);
    return { parts: [values], shape: storesShape(format) ? shapeOf(bytes, field) : [values.length] };
  }
  return { parts: streamValues(input, createDecodeStream(format as NumberFormat, options), onBytes) };
}

/** The guard judges whole cells, but compression, text and known kinds of file show in the first bytes. */
async function mayStream(input: Input, { format, options: { guard, offset } }: Decoding): Promise<boolean> {
  const head = await input.head(LONGEST_WHOLE + 1);
  if (head.length <= LONGEST_WHOLE) return false;
  await refuseDatabase(input, guard);
  if (!guard) return true;
  // An IEEE 488.2 block is known by a size that agrees with the file's.
  const mayBeBlock = /^#[7-9]\d{7}/.test(head.toString("latin1", 0, 9));
  const refusal = refusalOf(() => codec(format, { offset, backend: "js" }).decode(head.subarray(0, WHOLE_VALUES)));
  if (!refusal && !mayBeBlock) return true;
  if ((await input.head(LONGEST_JUDGED + 1)).length <= LONGEST_JUDGED) return false;
  throw refusal ?? new BlobError("BAD_INPUT", `${input.name} starts as an IEEE 488.2 block does.`, { option: "guard" });
}

/** A multiple of every value's size. */
const WHOLE_VALUES = 24 * 2 ** 17;

function refusalOf(read: () => unknown): BlobError | undefined {
  try {
    read();
  } catch (error) {
    if (error instanceof BlobError && error.option === "guard") return error;
  }
  return undefined;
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
