// A record of fixed size is a format: bare values, each of which is one record's bytes. Wrappers, columns and streams
// move those as they move any values, and the record splits them into its fields last of all.
import { RecordColumn } from "../columns/record-column.js";
import { BYTE, type RecordParts } from "../core/elements.js";
import { BlobError, restate } from "../core/errors.js";
import type { FieldTypes, FixedSize, RecordLayout } from "../core/record-types.js";
import type { Direction } from "../engine/plan.js";
import { structSwapper } from "../engine/struct-swap.js";
import { NumberDefinition } from "../formats/numbers.js";
import { Joiner } from "./joiner.js";
import { inField, layOut, type Struct } from "./layout.js";
import { refusalOf, Splitter } from "./splitter.js";

const COPYING: Direction = { encodes: false, steps: () => [] };

/**
 * Describes a record, such as a C struct. `"c"` aligns fields and pads the tail as a 64-bit C compiler does, and `pack`
 * caps that alignment as `#pragma pack` does. `"packed"` has no padding, and allows fields that vary in length. A
 * field may be a codec, which scales it. A record of a fixed size is a format: give it to `codec` or a table reader.
 * For others, use `decodeRecords`.
 *
 * @throws {TypeError} For a wrong field or option, or a field that varies in length in a layout other than `"packed"`.
 * @throws {RangeError} For a record of no bytes.
 * @throws {BlobError} `TOO_LARGE` for a record past 4 GiB.
 * @example
 * const reading = record({ id: "u8", level: "i16le" }, { layout: "c" });
 * reading.size; // → 4
 * codec(reading).decode(Uint8Array.of(7, 0, 1, 0)); // → { id: Uint8Array [7], level: Int16Array [1] }
 */
export function record<const Fields extends FieldTypes>(
  fields: Fields,
  options: { layout: "c" | "packed"; pack?: undefined } | { layout?: "c"; pack: 1 | 2 | 4 | 8 | 16 },
): RecordLayout<Fields> & FixedSize<Fields>;
export function record(fields: FieldTypes, options: { layout?: string; pack?: number }): unknown {
  const struct = layOut(fields, options);
  return Object.assign(struct.size ? recordFormat(struct) : {}, struct, { type: "record" });
}

/** Where records vary, the size is 0. */
export function recordFormat(struct: Struct): NumberDefinition {
  const { name, size = 0 } = struct;
  return new NumberDefinition({ ...BYTE, name, size, record: partsOf(struct) }, COPYING);
}

function partsOf(struct: Struct): RecordParts {
  const { members, fixedSize } = struct;
  const fallible = members.filter(({ kind }) => kind === "bool" || kind === "text");

  function check(bytes: Uint8Array, start: number | undefined, first: number): void {
    for (let at = 0; at < bytes.length; at += fixedSize) {
      for (const member of fallible) {
        try {
          member.cell?.read(bytes, at + member.offset, member.size);
        } catch (error) {
          const offset = start === undefined ? undefined : start + at + member.offset;
          throw ofRecord(inField(error, first + at / fixedSize, member), offset);
        }
      }
    }
  }

  return {
    members,
    converts: members.some(({ conversion }) => conversion),
    check: fallible.length > 0 ? check : undefined,
    refusal(bytes, index, offset) {
      const error = refusalOf(bytes, struct, index, offset);
      return ofRecord(error, error.offset) as BlobError;
    },
    joiner(settings) {
      const joiner = new Joiner(struct, settings);
      return {
        count: (fields) => inCell(() => joiner.count(fields)),
        write: (fields, target) => inCell(() => joiner.write(fields, target)),
      };
    },
    swapper: (backend) => structSwapper(members, fixedSize, backend),
    splitter: (expected, backend) => new Splitter(struct, backend, expected),
    column: (fields, { offsets, validity }) => new RecordColumn(fields as RecordColumn["values"], offsets, validity),
  };
}

/** `decodeRecords` has the record as an error's `row`. In a format it is the `index`, since a column has rows of its own. */
function ofRecord(error: unknown, offset: number | undefined): unknown {
  return error instanceof BlobError ? restate(error, error.fault, { index: error.row, row: undefined, offset }) : error;
}

function inCell<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw ofRecord(error, undefined);
  }
}
