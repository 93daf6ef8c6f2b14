import { newArray } from "../core/arrays.js";
import { chunkBytes } from "../core/binary.js";
import type { ColumnCodec } from "../core/column-types.js";
import { unitsOf } from "../core/elements.js";
import { BlobError, mistake } from "../core/errors.js";
import type { DecodedRecords, FieldTypes, RecordLayout, RecordOptions } from "../core/record-types.js";
import type {
  Binary,
  Decoded,
  DecodeOptions,
  EncodeOptions,
  FormatObject,
  Known,
  NumberArray,
  NumberFormat,
  NumberType,
  PipelineStream,
  TextFormat,
} from "../core/types.js";
import { partValue } from "../formats/numbers.js";
import { refuseExplained } from "../formats/read.js";
import { Decoder } from "./decoder.js";
import { describeCall } from "./description.js";
import { type ListStream, listStream } from "./list-stream.js";
import { transformStream } from "./transform-stream.js";

/** The options of `createDecodeStream`. */
export type StreamOptions = Omit<DecodeOptions, "into" | "encoding">;
/** A number format, or one from `wordSwapped`. */
export type BareFormat = NumberFormat | (FormatObject & { readonly bare: true });

/**
 * A stream that decodes chunks of bytes. With a record, it gives runs of records, each with one array for each field. A
 * record may be split between chunks.
 *
 * @throws {BlobError} As the stream's error: `BAD_LENGTH` if it ends inside a record or the count is not `length`,
 * `BAD_INPUT` for a chunk that is not bytes or a first chunk that fails the guard, and `BAD_TEXT` or `OUT_OF_RANGE` for a bad field.
 * @throws {TypeError | RangeError} For a wrong option, or a record whose size varies.
 * @example
 * const point = record({ x: "u8", y: "u8" }, { layout: "packed" });
 * const runs = new Blob([Uint8Array.of(1, 2)]).stream().pipeThrough(createDecodeStream(point));
 * const { value } = await runs.getReader().read();
 * value?.y; // → Uint8Array [2]
 */
export function createDecodeStream<Fields extends FieldTypes>(
  format: RecordLayout<Fields>,
  options?: Pick<RecordOptions, "backend" | "length" | "offset" | "guard">,
): PipelineStream<Binary, DecodedRecords<Fields>>;
/**
 * A stream from pieces of one text to typed arrays. The pieces are strings, and may be cut anywhere. `length` and
 * `shape` are those of the whole text.
 *
 * @throws {BlobError} As the stream's error: `BAD_TEXT` for a text that is no list, `BAD_INPUT` for a piece that is no
 * string, `BAD_LENGTH` for a wrong count or shape, `OUT_OF_RANGE`, `NULL_ELEMENT` or `TOO_LARGE`.
 * @throws {TypeError | RangeError} For a wrong option, such as `offset` or `stride`.
 * @example
 * const json = new Blob(["[0.5, -2]"]).stream().pipeThrough(new TextDecoderStream());
 * const values: number[] = [];
 * for await (const part of json.pipeThrough(createDecodeStream(numberList("f32")))) values.push(...part);
 * values; // → [0.5, -2]
 */
export function createDecodeStream<Type extends NumberType, const O extends StreamOptions | undefined = undefined>(
  format: TextFormat<Type>,
  options?: Known<O, Omit<StreamOptions, "offset" | "stride">>,
): ListStream<Decoded<TextFormat<Type>, O>> & PipelineStream<string, Decoded<TextFormat<Type>, O>>;
/**
 * A stream with a codec's options, for a number format, a record or a `numberList`. Its chunks are bytes, or strings
 * for a list. `length` is the number of values in the whole stream.
 *
 * @throws {BlobError} As the stream's error: `BAD_LENGTH` if it ends inside a value or the count is not `length`,
 * `BAD_INPUT` for a chunk of another kind, `BAD_TEXT` or `OUT_OF_RANGE`.
 * @throws {TypeError | RangeError} For a codec of another format or with an `encoding`, or an option that is wrong or
 * that the codec has too.
 * @example
 * const volts = createDecodeStream(codec("u8", { scale: 0.5 }));
 * const { value } = await new Blob([Uint8Array.of(1, 2)]).stream().pipeThrough(volts).getReader().read();
 * value; // → Float64Array [0.5, 1]
 */
export function createDecodeStream<Values>(
  codec: ColumnCodec<{ readonly values: Values }>,
  options?: Omit<StreamOptions, "as" | "scale" | "bias">,
): PipelineStream<Binary | string, Values>;
/**
 * A stream from chunks of bytes to typed arrays. A value may be split between chunks.
 *
 * @throws {BlobError} As the stream's error: `BAD_LENGTH` if it ends inside a value, or `BAD_INPUT` for a chunk that is
 * not bytes or a first chunk that fails the guard.
 * @throws {TypeError} For a wrong format.
 * @example
 * const parts = new Blob([Uint8Array.of(0, 1, 0, 2)]).stream().pipeThrough(createDecodeStream("u16be"));
 * const { value } = await parts.getReader().read();
 * value; // → Uint16Array [1, 2]
 */
export function createDecodeStream<F extends BareFormat>(format: F): PipelineStream<Binary, Decoded<F>>;
/**
 * A stream from chunks of bytes to typed arrays, with options that convert, scale or pick the values. `length` is the
 * number of values in the whole stream. A value may be split between chunks.
 *
 * @throws {BlobError} As the stream's error: `BAD_LENGTH` if it ends inside a value or the count is not `length`,
 * `BAD_INPUT` for a chunk that is not bytes or a first chunk that fails the guard, or `OUT_OF_RANGE` for a value that cannot be converted.
 * @throws {TypeError | RangeError} For a wrong format or option.
 * @example
 * const parts = new Blob([Uint8Array.of(1, 2)]).stream().pipeThrough(createDecodeStream("u8", { scale: 0.5 }));
 * const { value } = await parts.getReader().read();
 * value; // → Float64Array [0.5, 1]
 */
export function createDecodeStream<F extends BareFormat, const O extends StreamOptions | undefined>(
  format: F,
  options: Known<O, StreamOptions & Pick<EncodeOptions, "overflow">>,
): PipelineStream<Binary, Decoded<F, O>>;
export function createDecodeStream(format: unknown, options?: StreamOptions): TransformStream<never, object> {
  const { definition, settings } = describeCall(format, options, "createDecodeStream");
  if (definition.kind !== "bare" && definition.kind !== "list")
    throw mistake("A stream's format", "a number format, a record or a numberList", definition.name);
  if (settings.encoding) throw new TypeError("createDecodeStream does not take a codec with an encoding.");
  const decoder = new Decoder(definition, settings);
  return definition.kind === "list" ? listStream(definition, decoder) : bareStream(decoder);
}

/** The guard looks at the first chunk as at a cell. */
function judgeStart(bytes: Uint8Array, { definition, context }: Decoder): void {
  refuseExplained(context.guard?.(bytes, definition, { ...context, fixedFormat: true }), definition);
}

function bareStream(decoder: Decoder): TransformStream<Binary, object> {
  const { definition } = decoder;
  const { element } = definition;
  const { size } = element;
  const { stride = size, offset = 0, length } = decoder.settings;

  /** The start of a value that the last chunk ended in. */
  const carry = new Uint8Array(size);
  let skipped = 0;
  /** The bytes since the offset. */
  let received = 0;
  let done = 0;

  function decodeChunk(bytes: Uint8Array): NumberArray {
    const before = done;
    // Where in this chunk a value starts. It is negative for one that began in an earlier chunk.
    const origin = received;
    const startOf = (index: number): number => index * stride - origin;
    received += bytes.length;
    done = Math.floor((received + stride - size) / stride);
    const values = newArray(decoder.to, done - before);
    const write = (part: Uint8Array, first: number, count: number): void =>
      decoder.write({ element, bytes: part, count, start: offset + first * stride, first }, values, first - before);

    let next = before;
    if (next < done && startOf(next) < 0) {
      carry.set(bytes.subarray(0, size + startOf(next)), -startOf(next));
      write(carry, next++, 1);
    }
    if (next < done) write(bytes.subarray(startOf(next), startOf(done - 1) + size), next, done - next);
    carry.set(bytes.subarray(Math.max(startOf(done), 0)), Math.max(-startOf(done), 0));
    return values;
  }

  const wrongCount = (): BlobError =>
    new BlobError(
      "BAD_LENGTH",
      `Found ${done > (length ?? 0) ? "at least " : ""}${done} ${unitsOf(element, definition.name)}, but length is ${length}.`,
    );

  return transformStream({
    transform(chunk, controller) {
      const bytes = chunkBytes(chunk);
      if (skipped + received === 0) judgeStart(bytes, decoder);
      const skip = Math.min(offset - skipped, bytes.length);
      skipped += skip;
      const first = done;
      const values = decodeChunk(skip > 0 ? bytes.subarray(skip) : bytes);
      if (length !== undefined && done > length) throw wrongCount();
      if (done === first) return;
      const start = offset + first * size;
      const records = element.record && { element, bytes: values as Uint8Array, count: done - first, start, first };
      controller.enqueue(records ? decoder.split(records) : values);
    },
    flush() {
      if ((skipped > 0 && skipped < offset) || received > done * stride)
        throw partValue(skipped + received, element, stride, offset);
      if (length !== undefined && done < length) throw wrongCount();
    },
  });
}
