// Binary COPY, all big-endian. It holds no names and no types, so the caller lists the fields.
//
//   "PGCOPY\n" ff "\r\n" 00 | uint32 flags | int32 size of an extension, and that many bytes
//   a row: int16 number of fields | { int32 size, or -1 for NULL; the bytes } a field
//   int16 -1

import { type Description, descriptionOf } from "../../calls/description.js";
import { orderedFields } from "../../columns/fields.js";
import { type AnyCodec, describeField } from "../../columns/table.js";
import { describe } from "../../core/errors.js";
import type { Settings } from "../../core/options.js";
import type { RecordFormat } from "../../core/record-types.js";
import type { Format } from "../../core/types.js";
import { SCALARS, type Scalar, type ScalarValues } from "./scalars.js";

export const SIGNATURE = [0x50, 0x47, 0x43, 0x4f, 0x50, 0x59, 0x0a, 0xff, 0x0d, 0x0a, 0x00];
export const HEADER_BYTES = SIGNATURE.length + 8;

/**
 * The fields of a COPY stream in their order: a format, a codec, a Postgres type such as `"text"` or `"uuid"`, or `null`
 * for one that is not wanted.
 */
export type CopyFields = Readonly<Record<string, Format | RecordFormat | AnyCodec | keyof ScalarValues | null>>;

/** A field that is not wanted has neither `scalar` nor `numbers`. */
export interface CopyField {
  readonly name: string;
  readonly scalar?: Scalar;
  readonly numbers?: Description;
  /** Whether it takes call-wide options that may have been meant for another field. */
  readonly sharesOptions?: boolean;
}

const isScalar = (field: unknown): field is keyof ScalarValues =>
  typeof field === "string" && Object.hasOwn(SCALARS, field);

export function readFields(fields: CopyFields, settings: Settings): CopyField[] {
  const entries = orderedFields(fields);
  const several = entries.filter(([, field]) => field !== null && !isScalar(field)).length > 1;
  if (several && settings.scaled) {
    throw new TypeError(
      "scale and bias would change every numeric field, ids included. Give them in one field's codec.",
    );
  }
  const others = `null, or one of the types ${Object.keys(SCALARS).map(describe).join(", ")}`;
  return entries.map(([name, field]) => {
    if (field === null) return { name };
    if (isScalar(field)) return { name, scalar: SCALARS[field] };
    return {
      name,
      numbers: describeField(name, field, settings, others),
      sharesOptions: several && !descriptionOf(field),
    };
  });
}
