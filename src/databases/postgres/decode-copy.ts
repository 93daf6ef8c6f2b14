import { Decoder } from "../../calls/decoder.js";
import { readSettings } from "../../calls/settings.js";
import { ColumnBuilder } from "../../columns/builder.js";
import { fieldLabel } from "../../columns/fields.js";
import { readSource } from "../../columns/read-source.js";
import type { ColumnOf } from "../../columns/table.js";
import { binaryBytes, chunkBytes } from "../../core/binary.js";
import type { Column } from "../../core/column-types.js";
import { inRow, mistake } from "../../core/errors.js";
import { checkRowCount } from "../../core/limits.js";
import type {
  AbortOptions,
  Binary,
  ColumnOptions,
  DecodeOptions,
  EncodeOptions,
  Known,
  ProgressOptions,
} from "../../core/types.js";
import { readUtf8 } from "../../input/utf8.js";
import { CopyParser, type FieldReader } from "./copy-parser.js";
import { type CopyFields, readFields } from "./fields.js";
import { roundingCheck } from "./lone-values.js";

/** Bytes, or a stream or another iterable of them. */
export type CopySource = Binary | AsyncIterable<Binary> | Iterable<Binary> | Blob;

/** The options of `decodeCopy`. Those of decoding apply to each numeric field that is not a codec. */
export type DecodeCopyOptions = Omit<DecodeOptions, "into" | "encoding"> &
  ColumnOptions &
  AbortOptions &
  ProgressOptions;

/** What `decodeCopy` gives: a `Column` for each numeric field, and an array for each text field. */
export type CopyColumns<Fields, O = undefined> = {
  -readonly [Name in keyof Fields as Fields[Name] extends null ? never : Name]: Fields[Name] extends "text"
    ? (string | null)[]
    : ColumnOf<Fields[Name], O>;
};

/**
 * Reads the output of `COPY … TO STDOUT (FORMAT binary)` as it arrives. List every field in order, as a format, a
 * codec, `"text"`, or `null` to skip it. After an error, the rest of the stream is read and dropped, so that its
 * connection stays usable.
 * The guard is off by default for a format. Prefer a `codec` as the field, which has it on.
 *
 * @throws {BlobError} As a rejection: `BAD_HEADER` for another kind of stream or number of fields, `BAD_LENGTH` for a
 * truncated one, and any code for a bad cell, with its `row`.
 * @throws {TypeError} As a rejection, for a wrong source or field.
 * @example
 * const source = encodeCopy({ id: [7], name: ["a"] }, { id: "i32be", name: "text" });
 * const { id } = await decodeCopy(source, { id: "i32be", name: null });
 * id.values; // → Int32Array [7]
 */
export function decodeCopy<const Fields extends CopyFields>(
  source: CopySource,
  fields: Fields,
): Promise<CopyColumns<Fields>>;
/**
 * Reads the output of `COPY … TO STDOUT (FORMAT binary)` as it arrives. List every field in order, as a format, a
 * codec, `"text"`, or `null` to skip it. The options apply to each numeric field that is not a codec. After an error or
 * an abort by `signal`, the rest of the stream is read and dropped, so that its connection stays usable.
 * The guard is off by default for a format. Prefer a `codec` as the field, which has it on.
 *
 * @throws {BlobError} As a rejection: `BAD_HEADER` for another kind of stream or number of fields, `BAD_LENGTH` for a
 * truncated one, and any code for a bad cell, with its `row`.
 * @throws {TypeError | RangeError} As a rejection, for a wrong source, field or option.
 * @example
 * const source = encodeCopy({ id: [7] }, { id: "i64be" });
 * const { id } = await decodeCopy(source, { id: "i64be" }, { as: "f64" });
 * id.values; // → Float64Array [7]
 */
export function decodeCopy<const Fields extends CopyFields, const O extends DecodeCopyOptions | undefined>(
  source: CopySource,
  fields: Fields,
  options: Known<O, DecodeCopyOptions & Pick<EncodeOptions, "overflow">>,
): Promise<CopyColumns<Fields, O>>;
export async function decodeCopy(source: unknown, fields: CopyFields, options?: DecodeCopyOptions): Promise<object> {
  const chunks = chunksOf(source);
  let readers: Reader[];
  try {
    readers = makeReaders(fields, options);
  } catch (error) {
    // The query is under way already, so even a mistake in the call must drain it.
    await readSource(chunks, AbortSignal.abort(error), "drain", () => {});
    throw error;
  }

  const parser = new CopyParser(readers.map(({ read }) => read));
  let bytes = 0;
  await readSource(chunks, options?.signal, "drain", (chunk) => {
    const part = chunkBytes(chunk);
    parser.push(part);
    bytes += part.length;
    options?.onProgress?.({ rows: parser.rows, bytes });
  });
  parser.finish();
  return Object.fromEntries(readers.flatMap(({ name, finish }) => (finish ? [[name, finish()]] : [])));
}

function chunksOf(source: unknown): AsyncIterable<unknown> | Iterable<unknown> {
  const bytes = binaryBytes(source);
  if (bytes) return [bytes];
  if (typeof source === "object" && source !== null) {
    if (Symbol.asyncIterator in source || Symbol.iterator in source) return source as Iterable<unknown>;
    if (typeof (source as Blob).stream === "function") return chunksOf((source as Blob).stream());
  }
  throw mistake("source", "bytes, a Blob, or a stream or other iterable of chunks", source);
}

interface Reader {
  name: string;
  read?: FieldReader;
  finish?(): Column<object> | (string | null)[];
}

function makeReaders(fields: CopyFields, options: DecodeCopyOptions | undefined): Reader[] {
  const settings = readSettings(options, "decodeCopy");
  return readFields(fields, settings).map(({ name, kind, sharesOptions }): Reader => {
    if (kind === null) return { name };
    if (kind === "text") return textReader(name);
    const builder = new ColumnBuilder(new Decoder(kind.definition, kind.settings), {
      label: (row) => fieldLabel(row, name),
    });
    const check = sharesOptions ? roundingCheck(kind) : undefined;
    let row = 0;
    const read: FieldReader = (bytes) => {
      let cell: unknown = bytes;
      try {
        if (bytes) check?.(bytes);
        // A text field comes as UTF-8, in which half of latin1 takes two bytes.
        if (bytes && kind.settings.encoding === "latin1") cell = readUtf8(bytes, 0, bytes.length);
      } catch (error) {
        throw inRow(error, row, fieldLabel(row, name));
      }
      row++;
      builder.add(cell);
    };
    return { name, read, finish: () => builder.finish() };
  });
}

function textReader(name: string): Reader {
  const texts: (string | null)[] = [];
  const read: FieldReader = (bytes) => {
    try {
      checkRowCount(texts.length + 1);
      texts.push(bytes && readUtf8(bytes, 0, bytes.length));
    } catch (error) {
      throw inRow(error, texts.length, fieldLabel(texts.length, name));
    }
  };
  return { name, read, finish: () => texts };
}
