import { Encoder, readEncodeSettings } from "../../calls/encoder.js";
import type { Column } from "../../columns/column.js";
import { commonLength, rowsOf } from "../../columns/fields.js";
import { inRow } from "../../core/errors.js";
import { checkLimit } from "../../core/limits.js";
import { refuseOptions } from "../../core/options.js";
import type { Bytes, EncodeOptions, Values } from "../../core/types.js";
import { writeBigEndian } from "../../formats/header.js";
import { MAX_POSTGRES_VALUE } from "../../formats/postgres-array.js";
import { writeUtf8 } from "../../input/utf8.js";
import { ChunkWriter } from "./chunk-writer.js";
import { type CopyFields, fieldLabel, HEADER_BYTES, readFields, SIGNATURE } from "./fields.js";

type Absent = null | undefined;
type Rows<Field> = Field extends "text"
  ? readonly (string | Absent)[]
  : Column | Values | readonly (Values | number | bigint | Absent)[];

type CopyInput<Fields> = {
  readonly [Name in keyof Fields as Fields[Name] extends null ? never : Name]: Rows<Fields[Name]>;
};

/** A table cannot have more columns. */
const MAX_FIELDS = 1600;

/**
 * The chunks for `COPY … FROM STDIN (FORMAT binary)`. A numeric field takes a `Column`, an array of rows, or one
 * number a row; a `null` field is written as NULL. Options apply to every numeric field. All rows are checked
 * before any chunk is returned.
 */
export function encodeCopy<const Fields extends CopyFields>(
  columns: CopyInput<Fields>,
  fields: Fields,
  options?: Omit<EncodeOptions, "into">,
): Bytes[] {
  const settings = readEncodeSettings(options);
  refuseOptions("encodeCopy", options, ["into"]);
  const sources = readFields(fields, settings.scaled).map(({ name, definition }) => ({
    name,
    writer: definition === null || definition === "text" ? definition : new Encoder(definition, settings),
    rows: definition && rowsOf(columns, name),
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
    for (const { name, writer, rows } of sources) {
      const cell = rows?.at(row);
      try {
        if (writer === null || cell === null || cell === undefined) writeInteger(-1, 4);
        else if (writer === "text") {
          const text = writeUtf8(cell, true);
          roomForField(text.length).set(text);
        } else {
          const single = typeof cell === "number" || typeof cell === "bigint";
          writer.encode(single ? [cell] : cell, roomForField);
        }
      } catch (error) {
        throw inRow(error, row, fieldLabel(row, name));
      }
    }
  }
  writeInteger(-1, 2);
  return out.finish();
}
