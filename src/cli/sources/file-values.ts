// The values of a file that is not a database.
import { BlobError, codec, createDecodeStream, type Format, type NumberFormat, shapeOf, toBytes } from "blobcodec";
import { CONTROL, LINE_END } from "../../core/unicode.js";
import { recognise } from "../../recognition/recognise.js";
import { hasHeading } from "../../recognition/texts.js";
import { findContents } from "../containers/container.js";
import { codecOf, type Decoding } from "../decoding.js";
import { WrongCall } from "../failure.js";
import type { Input } from "../files/input.js";
import { ByteaLines } from "../files/lines.js";
import { possibleDigits, savedText } from "../files/saved-text.js";
import { isBare, isList, type Part, recordIn, slicedFormat, storesShape } from "../values.js";
import { listValues } from "./list-values.js";
import { through } from "./through.js";

/** A file up to this size is decoded whole, so that a fault gets its full diagnosis and nothing is written before it. */
const LONGEST_WHOLE = 4 * 2 ** 20;
/** A longer file whose start the guard doubts is judged whole, as a short one is, up to this size. */
const LONGEST_JUDGED = 256 * 2 ** 20;

export async function wholeBytes(input: Input, { options: { encoding, guard }, skip }: Decoding): Promise<Uint8Array> {
  await refuseDatabase(input, guard);
  const bytes = await input.head(Infinity);
  if (!encoding && !skip) return bytes;
  const text = withoutLines(savedText(bytes, input.name, encoding !== "latin1"), skip ?? 0);
  if (!encoding) return Buffer.from(text);
  if (encoding !== "bytea") return toBytes(text, encoding);
  // Postgres escapes every line break that is data, so one at the end is the file's.
  return toBytes(new ByteaLines(guard).cellOf(text.replace(/(?<![\r\n])[\r\n]+$/, ""), input.name), encoding);
}

function withoutLines(text: string, count: number): string {
  const line = new RegExp(`[^\\r\\n]*(${LINE_END.source}|$)`, "y");
  for (let done = 0; done < count && line.lastIndex < text.length; done++) line.test(text);
  return text.slice(line.lastIndex);
}

export async function refuseDatabase(input: Input, guard: boolean | undefined): Promise<void> {
  if (guard && (await input.isSqlite())) {
    throw new WrongCall(
      `${input.name} is a SQLite database. Give its TABLE and COLUMN, which blobcodec inspect lists.`,
    );
  }
}

export async function* readValues(
  input: Input,
  decoding: Decoding,
  onBytes: (done: number) => void,
): AsyncGenerator<Part> {
  try {
    yield* readParts(input, decoding, onBytes);
  } catch (error) {
    const isUnadvised = error instanceof BlobError && error.option === "guard" && !error.suggestion;
    throw (isUnadvised && (await containerRefusal(input))) || error;
  }
}

/** The guard only names a WAV, AIFF or FITS file. Its header gives the format, as it does to `inspect`. */
async function containerRefusal(input: Input): Promise<BlobError | undefined> {
  const head = await input.head(LONGEST_JUDGED + 1);
  const size = input.size ?? (head.length <= LONGEST_JUDGED ? head.length : undefined);
  const contents = size === undefined ? undefined : findContents(head, size);
  if (contents === undefined) return undefined;
  if (typeof contents === "string") return new BlobError("BAD_INPUT", contents, { option: "guard" });
  const suggestion = { format: slicedFormat(contents), options: contents.options };
  return new BlobError("BAD_INPUT", contents.notes.join(" "), { option: "guard", suggestion });
}

async function* readParts(input: Input, decoding: Decoding, onBytes: (done: number) => void): AsyncGenerator<Part> {
  const { format } = decoding;
  const { encoding, guard, ...options } = decoding.options;
  if (guard && !encoding && isBare(format)) await refuseCsv(input, decoding);
  if (!encoding && isList(format) && (await startsAsText(input))) {
    const parts = listValues(input, decoding, onBytes);
    yield* (await input.head(LONGEST_WHOLE + 1)).length > LONGEST_WHOLE ? parts : await allOf(parts);
  } else if (!encoding && isBare(format) && (await mayStream(input, decoding))) {
    // The file's start has been judged, and with more of it in view than a chunk has.
    const stream = createDecodeStream(format as NumberFormat, { ...options, guard: false });
    for await (const values of through(input.chunks(onBytes), stream)) yield { values };
  } else {
    const field = codecOf(decoding, { encoding: undefined });
    const bytes = await wholeBytes(input, decoding);
    yield { values: field.decode(bytes), shape: storesShape(format) ? shapeOf(bytes, field) : undefined };
  }
}

/** The guard judges whole cells, but compression, text and known kinds of file show in the first bytes. */
async function mayStream(input: Input, { format, options: { guard, offset } }: Decoding): Promise<boolean> {
  const head = await input.head(LONGEST_WHOLE + 1);
  if (head.length <= LONGEST_WHOLE) return false;
  await refuseDatabase(input, guard);
  if (!guard) return true;
  // A header that states a size agrees only with that of the whole file.
  const sized = recognise(head, ["file"], { size: input.size ?? head.length });
  const header = sized?.values && !offset ? sized : undefined;
  const start = head.subarray(0, WHOLE_VALUES - (WHOLE_VALUES % (recordIn(format)?.size ?? 1)));
  const refusal = refusalOf(() => codec(format as Format, { offset, backend: "js" }).decode(start));
  if (!refusal && !header) return true;
  if ((await input.head(LONGEST_JUDGED + 1)).length <= LONGEST_JUDGED) return false;
  throw refusal ?? new BlobError("BAD_INPUT", `${input.name} is ${header?.name}.`, { option: "guard" });
}

/** A multiple of every number's size. */
const WHOLE_VALUES = 24 * 2 ** 17;

function refusalOf(read: () => unknown): BlobError | undefined {
  try {
    read();
  } catch (error) {
    if (error instanceof BlobError && error.option === "guard") return error;
  }
  return undefined;
}

/** Other bytes are no list, and get their diagnosis when they are decoded whole. */
async function startsAsText(input: Input): Promise<boolean> {
  return !CONTROL.test(possibleDigits(await input.head(64)));
}

/** The guard knows lines of numbers, but not under a heading. */
async function refuseCsv(input: Input, { format, options: { offset } }: Decoding): Promise<void> {
  if (offset || format === "u8" || format === "i8" || !hasHeading(possibleDigits(await input.head(1024)))) return;
  const fault = `${input.name} holds lines of numbers under a heading. Try --format 'numberList(f64)' --skip 1.`;
  throw new BlobError("BAD_INPUT", fault, { option: "guard" });
}

async function allOf(parts: AsyncIterable<Part>): Promise<Part[]> {
  const all: Part[] = [];
  for await (const part of parts) all.push(part);
  return all;
}
