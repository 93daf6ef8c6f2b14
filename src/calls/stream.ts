import { newArray } from "../core/arrays.js";
import { chunkBytes } from "../core/binary.js";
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
  TextFormat,
} from "../core/types.js";
import { definitionOf, partValue } from "../formats/numbers.js";
import { Decoder } from "./decoder.js";
import { type ListStream, listStream } from "./list-stream.js";
import { readSettings } from "./settings.js";

/** The options of `createDecodeStream`. */
export type StreamOptions = Omit<DecodeOptions, "into" | "encoding" | "guard">;
/** A number format, or one from `wordSwapped`. */
export type BareFormat = NumberFormat | (FormatObject & { readonly bare: true });

/** A stream from chunks of bytes to runs of records, each with one array for each field. */
export function createDecodeStream<Fields extends FieldTypes>(
  format: RecordLayout<Fields>,
  options?: Pick<RecordOptions, "backend" | "length" | "offset">,
): TransformStream<Binary, DecodedRecords<Fields>>;
/**
 * A stream from pieces of one text to typed arrays. The pieces are strings, and may be cut anywhere. `length` and
 * `shape` are those of the whole text.
 */
export function createDecodeStream<F extends TextFormat, const O extends StreamOptions | undefined = undefined>(
  format: F,
  options?: Known<O, StreamOptions>,
): ListStream<Decoded<F, O>>;
/**
 * A stream from chunks of bytes to typed arrays. A value may be split between chunks; a part value at the end is
 * an error. `length` is the number of values in the whole stream.
 */
export function createDecodeStream<F extends BareFormat>(format: F): TransformStream<Binary, Decoded<F>>;
/** The same, as the options say. */
export function createDecodeStream<F extends BareFormat, const O extends StreamOptions | undefined>(
  format: F,
  options: Known<O, StreamOptions & Pick<EncodeOptions, "overflow">>,
): TransformStream<Binary, Decoded<F, O>>;
export function createDecodeStream(
  format: BareFormat | RecordLayout | TextFormat,
  options?: StreamOptions,
): TransformStream<never, object> {
  const definition = definitionOf(format);
  if (definition.kind !== "bare" && definition.kind !== "list")
    throw mistake("A stream's format", "a number format, a record or a numberList", definition.name);
  const decoder = new Decoder(definition, readSettings(options, "createDecodeStream"));
  if (decoder.settings.guard) throw new TypeError("createDecodeStream has no guard: that judges whole cells.");
  return definition.kind === "list" ? listStream(definition, decoder) : bareStream(decoder);
}

function bareStream(decoder: Decoder): TransformStream<Binary, object> {
  const { definition } = decoder;
  const { element } = definition;
  const { size } = element;
  const { stride = size, offset = 0, length, backend } = decoder.settings;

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

  return new TransformStream({
    transform(chunk, controller) {
      const bytes = chunkBytes(chunk);
      const skip = Math.min(offset - skipped, bytes.length);
      skipped += skip;
      const values = decodeChunk(skip > 0 ? bytes.subarray(skip) : bytes);
      if (length !== undefined && done > length) throw wrongCount();
      if (values.length > 0) controller.enqueue(element.record?.split(values as Uint8Array, backend) ?? values);
    },
    flush() {
      if ((skipped > 0 && skipped < offset) || received > done * stride)
        throw partValue(skipped + received, element, stride, offset);
      if (length !== undefined && done < length) throw wrongCount();
    },
  });
}
