import { readSettings } from "../../calls/description.js";
import { Encoder } from "../../calls/encoder.js";
import { spell } from "../../calls/to-text.js";
import { commonLength, type Rows as FieldRows, fieldLabel, rowsOf } from "../../columns/fields.js";
import { cutMatrix } from "../../columns/matrix.js";
import { newBytes } from "../../core/arrays.js";
import type { Column } from "../../core/column-types.js";
import { inRow } from "../../core/errors.js";
import { checkLimit } from "../../core/limits.js";
import type { RecordFormat, RecordsInput } from "../../core/record-types.js";
import type { Bytes, EncodeOptions, Values } from "../../core/types.js";
import { writeBigEndian } from "../../formats/header.js";
import { MAX_POSTGRES_VALUE } from "../../formats/postgres-array.js";
import type { Room } from "../../input/to-bytes.js";
import { ChunkWriter } from "./chunk-writer.js";
import { type CopyField, type CopyFields, HEADER_BYTES, readFields, SIGNATURE } from "./fields.js";
import { unclampedWriter } from "./lone-values.js";
import { SCALARS, type ScalarValues } from "./scalars.js";

type Absent = null | undefined;
type Rows<Field> = Field extends keyof ScalarValues
  ? RowsOf<ScalarValues[Field] | (Field extends "int8" ? number : never)> & object
  : Field extends RecordFormat<infer Members>
    ? RowsOf<RecordsInput<Members>>
    : Field extends { readonly encodeColumn: (rows: Iterable<infer Row>) => unknown }
      ? [Row] extends [Values | Absent]
        ? NumberRows
        : RowsOf<Row>
      : NumberRows;
type RowsOf<Row> = { readonly length: number; at(row: number): Row | Absent };
type NumberRows = Column | Values | readonly (Values | number | bigint | Absent)[];

/** What `encodeCopy` takes: the rows of each field. */
export type CopyInput<Fields> = {
  readonly [Name in keyof Fields as Fields[Name] extends null ? never : Name]: Rows<Fields[Name]>;
};

/** A table cannot have more columns. */
const MAX_FIELDS = 1600;

/**
 * The chunks for `COPY … FROM STDIN (FORMAT binary)`. A numeric field takes a `Column`, an array of rows, one number
 * a row, or with `length` a matrix. A field that names a Postgres type takes an array, and a `null` field is written as
 * NULL. Options apply to each field that is a format. All rows are checked before any chunk is returned.
 *
 * @throws {BlobError} `BAD_LENGTH` for columns of unequal length or a wrong count, `OUT_OF_RANGE` for a value that does
 * not fit, `BAD_INPUT` for a value of the wrong type, `BAD_TEXT` for a text that cannot be stored, or `TOO_LARGE`.
 * @throws {TypeError | RangeError} For a missing column, a wrong field or option, or `scale` or `bias` with several
 * numeric fields.
 * @example
 * const fields = { id: "i32be", vector: pgvector("f32") } as const;
 * const chunks = encodeCopy({ id: [7], vector: [[0.5, -2]] }, fields);
 * const { vector } = await decodeCopy(chunks, fields);
 * vector.at(0); // → Float32Array [0.5, -2]
 */
export function encodeCopy<const Fields extends CopyFields>(
  columns: CopyInput<Fields>,
  fields: Fields,
  options?: Omit<EncodeOptions, "into">,
): Bytes[] {
  const settings = readSettings(options, "encodeCopy");
  const sources = readFields(fields, settings).map((field) => ({
    name: field.name,
    write: writerOf(field),
    rows: rowsOfField(columns, field),
  }));
  checkLimit("The number of fields", sources.length, MAX_FIELDS);
  const rowCount = commonLength(
    sources.flatMap(({ name, rows }) => (rows ? [[name, rows.length] as const] : [])),
    "row",
  );

  const out = new ChunkWriter();
  const writeInteger = (value: number, size: number): void => writeBigEndian(out.room(size), 0, size, value);
  const roomForField = (size: number): Uint8Array => {
    checkLimit("The field's size in bytes", size, MAX_POSTGRES_VALUE);
    writeInteger(size, 4);
    return out.room(size);
  };

  out.room(HEADER_BYTES).set(SIGNATURE);
  for (let row = 0; row < rowCount; row++) {
    writeInteger(sources.length, 2);
    for (const { name, write, rows } of sources) {
      const cell = rows?.at(row);
      try {
        if (!write || cell === null || cell === undefined) writeInteger(-1, 4);
        else write(cell, roomForField);
      } catch (error) {
        throw inRow(error, row, { label: fieldLabel(row, name) });
      }
    }
  }
  writeInteger(-1, 2);
  return out.finish();
}

function rowsOfField(columns: unknown, { name, scalar, numbers }: CopyField): FieldRows | undefined {
  if (!numbers) return scalar && rowsOf(columns, name);
  const rows = rowsOf(columns, name);
  // Without `length`, a typed array has one number for each row.
  return cutMatrix(rows, numbers, name) ?? rows;
}

function writerOf({ scalar, numbers, sharesOptions }: CopyField): ((cell: unknown, room: Room) => unknown) | undefined {
  if (!numbers) return scalar?.write;
  const encoder = new Encoder(numbers.definition, numbers.settings);
  const writeLone = sharesOptions ? unclampedWriter(numbers) : undefined;
  const { encoding, backend } = numbers.settings;
  return (cell, room) => {
    const values = typeof cell === "number" || typeof cell === "bigint" ? [cell] : (cell as Values);
    if (encoding) return SCALARS.text.write(spell(encoder.encode(values, newBytes), encoding, backend), room);
    return writeLone && values.length === 1 ? writeLone(values, room) : encoder.encode(values, room);
  };
}
