// As Java's DataOutputStream and .NET's BinaryWriter are used to write an array:
//
//   the number of values, as an integer | the values

import { BlobError, mistake } from "../../core/errors.js";
import type { FieldTypes, RecordFormat, RecordLayout } from "../../core/record-types.js";
import type { Format, IntegerFormat, OwnLayout } from "../../core/types.js";
import { type FormatDefinition, recordIn } from "../definition.js";
import { need, readCount, valuesAt } from "../header.js";
import { integerElement, writeCount } from "../integer.js";
import { definitionOf } from "../numbers.js";
import { asArgument } from "../read.js";
import type { Wrapped } from "./wrapper.js";

/**
 * A format of values or records that follow their number, which is stored in the integer format `count`.
 *
 * @throws {TypeError} For a record whose size varies, or a `count` that is no integer format.
 * @throws {BlobError} In use: `BAD_LENGTH` if the stored count does not fit the bytes, or `OUT_OF_RANGE` if `count` is
 * too narrow to store it.
 * @example
 * const point = record({ x: "u8", y: "u8" }, { layout: "packed" });
 * codec(counted(point, "u8")).encode({ x: [7], y: [8] }); // → <Buffer 01 07 08>
 */
export function counted<Fields extends FieldTypes>(
  format: RecordLayout<Fields>,
  count: IntegerFormat,
): RecordFormat<Fields>;
/**
 * A format of values in the number format `format`, after their number in the integer format `count`.
 *
 * @throws {TypeError} If `format` is no number format, or `count` no integer format.
 * @throws {BlobError} In use: `BAD_LENGTH` if the stored count does not fit the bytes, or `OUT_OF_RANGE` if `count` is
 * too narrow to store it.
 * @example
 * codec(counted("u16be", "u8")).encode([7, 8]); // → <Buffer 02 00 07 00 08>
 */
export function counted<F extends Format>(format: F, count: IntegerFormat): Wrapped<F> & OwnLayout;
export function counted(format: unknown, countFormat: IntegerFormat): unknown {
  const values = definitionOf(format);
  if (values.kind !== "bare") throw mistake("counted's format", "a number format", values.name);
  const { type, element, reading } = values;
  const prefix = integerElement("counted's count", countFormat);
  const name = `counted(${asArgument(values.name)}, "${countFormat}")`;
  const definition: FormatDefinition = {
    kind: "headed",
    name,
    type,
    element,
    reading,
    record: recordIn(values),

    read(bytes) {
      if (bytes.length === 0) return { element, bytes, count: 0, start: 0 };
      need(name, bytes, prefix.size);
      const count = readCount(bytes, 0, prefix);
      if (count < prefix.end && Number.isSafeInteger(count)) return valuesAt(name, bytes, element, prefix.size, count);
      throw new BlobError("BAD_LENGTH", `The ${countFormat} count is negative or far too large.`, { offset: 0 });
    },

    write(count) {
      if (count >= prefix.end) {
        throw new BlobError(
          "OUT_OF_RANGE",
          `Found ${count} values, but a ${countFormat} count holds ${prefix.end - 1}.`,
        );
      }
      return { element, head: writeCount(new Uint8Array(prefix.size), count, prefix) };
    },
  };
  return definition;
}
