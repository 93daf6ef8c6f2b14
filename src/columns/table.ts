// Fields describe a table: each is a format, a codec, or "value" for the cell as the driver gave it.

import { Decoder } from "../calls/decoder.js";
import { descriptionOf } from "../calls/description.js";
import type { Column, ColumnCodec, DecodedColumn } from "../core/column-types.js";
import { DEFAULTS, type Settings } from "../core/options.js";
import type { RecordFormat, RecordsColumn } from "../core/record-types.js";
import type { Backend, Format, NumberArray } from "../core/types.js";
import type { Codec } from "./codec.js";
import { fieldDefinition, fieldEntries } from "./fields.js";

/** A codec of any values. */
export type AnyCodec = Codec<NumberArray, unknown> | ColumnCodec<Column<object>>;

/** What each column of a table holds: a format, a codec, or `"value"` for the cell as the driver gave it. */
export type Fields = Readonly<Record<string, Format | RecordFormat | AnyCodec | "value">>;

/** The column that a format or a codec gives. */
export type ColumnOf<Field, O = undefined> = Field extends {
  readonly decodeColumn: (cells: never) => infer C extends Column<object>;
}
  ? C
  : Field extends RecordFormat<infer Members>
    ? RecordsColumn<Members, O>
    : DecodedColumn<Field, O>;

/** A `Column` for each format or codec, and a plain array for each `"value"`. `Row` gives the types of those. */
export type Table<F, Row = unknown> = {
  -readonly [Name in keyof F]: FieldResult<F[Name], ValueOf<Row, Name>>;
};

type FieldResult<Field, Value> = Field extends "value" ? Value[] : ColumnOf<Field>;

/** A name that a row lacks gives `null`. */
export type ValueOf<Row, Name> = Row extends unknown
  ? Name extends keyof Row
    ? Exclude<Row[Name], undefined> | (undefined extends Row[Name] ? null : never)
    : unknown
  : never;

export interface TableField {
  readonly name: string;
  /** Absent for `"value"`. */
  readonly decoder: Decoder | undefined;
  /** Turns what the source gives, unless that is NULL, into the cell. */
  readonly read?: ((given: unknown) => unknown) | undefined;
}

export function readTableFields(fields: Fields, backend: Backend): TableField[] {
  const plain = { ...DEFAULTS, backend };
  return fieldEntries(fields).map(([name, field]) => {
    if (field === "value") return { name, decoder: undefined };
    const { definition, settings } = describeField(name, field, plain, '"value"');
    return { name, decoder: new Decoder(definition, settings) };
  });
}

/** A codec brings its own options, and a format takes the call's. `others` are the call's other kinds of field. */
export function describeField(name: string, field: unknown, call: Settings, others: string) {
  const own = descriptionOf(field);
  if (!own) return { definition: fieldDefinition(name, field, others), settings: call };
  const backend = own.settings.backend === "auto" ? call.backend : own.settings.backend;
  return { definition: own.definition, settings: { ...own.settings, backend } };
}
