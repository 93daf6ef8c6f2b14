import { Decoder } from "../../calls/decoder.js";
import { readSettings } from "../../calls/description.js";
import { readSource } from "../../columns/read-source.js";
import type { ColumnOf, TableField } from "../../columns/table.js";
import { byName, TableBuilder } from "../../columns/table-builder.js";
import type { ColumnOptions } from "../../core/all-options.js";
import { binaryBytes, chunkBytes } from "../../core/binary.js";
import { mistake } from "../../core/errors.js";
import type { AbortOptions, Binary, DecodeOptions, EncodeOptions, Known, ProgressOptions } from "../../core/types.js";
import { CopyParser, type FieldReader } from "./copy-parser.js";
import { type CopyField, type CopyFields, readFields } from "./fields.js";
import { roundingCheck } from "./lone-values.js";
import { SCALARS, type ScalarValues } from "./scalars.js";

/** Bytes, or a stream or another iterable of them. */
export type CopySource = Binary | AsyncIterable<Binary> | Iterable<Binary> | Blob;

/** The options of `decodeCopy`. Those of decoding apply to each numeric field that is not a codec. */
export type DecodeCopyOptions = Omit<DecodeOptions, "into" | "encoding"> &
  ColumnOptions &
  AbortOptions &
  ProgressOptions;

/** What `decodeCopy` gives: a `Column` for each numeric field, and an array for each field that names a Postgres type. */
export type CopyColumns<Fields, O = undefined> = {
  -readonly [Name in keyof Fields as Fields[Name] extends null ? never : Name]: Fields[Name] extends keyof ScalarValues
    ? (ScalarValues[Fields[Name]] | null)[]
    : ColumnOf<Fields[Name], O>;
};

/**
 * Reads the output of `COPY … TO STDOUT (FORMAT binary)` as it arrives. List every field in order, as a format, a
 * codec, a Postgres type such as `"text"` or `"uuid"`, or `null` to skip it. After an error, the rest of the stream is
 * read and dropped, so that its connection stays usable.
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
 * codec, a Postgres type such as `"text"` or `"uuid"`, or `null` to skip it. The options apply to each field that is a
 * format. After an error or an abort by `signal`, the rest of the stream is read and dropped, so that its connection
 * stays usable.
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
  let table: CopyTable;
  try {
    table = copyTable(readFields(fields, readSettings(options, "decodeCopy")));
  } catch (error) {
    // The query is under way already, so even a mistake in the call must drain it.
    await readSource(chunks, AbortSignal.abort(error), "drain", () => {});
    throw error;
  }

  const parser = new CopyParser(table.readers);
  let bytes = 0;
  await readSource(chunks, options?.signal, "drain", (chunk) => {
    const part = chunkBytes(chunk);
    parser.push(part);
    bytes += part.length;
    options?.onProgress?.({ rows: parser.rows, bytes });
  });
  parser.finish();
  return table.finish();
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

interface CopyTable {
  /** One for each field of the stream. */
  readonly readers: readonly FieldReader[];
  finish(): object;
}

function copyTable(fields: readonly CopyField[]): CopyTable {
  const wanted = fields.filter(({ scalar, numbers }) => scalar ?? numbers);
  const tableFields = wanted.map(tableField);
  const table = new TableBuilder(tableFields);
  const readerOf =
    (field: number): FieldReader =>
    (bytes) => {
      try {
        table.add(field, bytes);
      } catch (error) {
        throw table.earliestFault(error, field);
      }
    };
  return {
    readers: fields.map((field) => (wanted.includes(field) ? readerOf(wanted.indexOf(field)) : undefined)),
    finish: () => byName(tableFields, table.finish()),
  };
}

function tableField({ name, scalar, numbers, sharesOptions }: CopyField): TableField {
  if (!numbers) return { name, decoder: undefined, read: scalar?.read as TableField["read"] };
  // A text field comes as UTF-8, in which half of latin1 takes two bytes.
  const readText = numbers.settings.encoding === "latin1" ? SCALARS.text.read : undefined;
  const read = sharesOptions ? roundingCheck(numbers) : readText;
  return { name, decoder: new Decoder(numbers.definition, numbers.settings), read: read as TableField["read"] };
}
