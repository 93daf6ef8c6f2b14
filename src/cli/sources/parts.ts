// A compressed cell may be a thousandth of its values, so a batch is cut by what it decodes to.
import type { Codec, Column } from "blobcodec";
import { Decoder } from "../../calls/decoder.js";
import { type Description, describeCall } from "../../calls/description.js";
import { ColumnBuilder } from "../../columns/builder.js";
import type { RowName } from "../../core/errors.js";
import { type Layout, wrappersOf } from "../../formats/definition.js";
import type { Batch } from "./rows.js";

const PART_BYTES = 2 * 2 ** 20;

/** It sees each cell whose size does not show the count of its values. */
class CountingDecoder extends Decoder {
  counted = 0;

  override locate(cell: unknown): Layout {
    const layout = super.locate(cell);
    this.counted += layout.count;
    return layout;
  }
}

export const described = (field: Codec): Description => describeCall(field, undefined, "codec");

/** Whether a cell is unpacked first, so that its size says little of its values. */
export const isPacked = (field: Codec): boolean => wrappersOf(described(field).definition).some(({ part }) => !part);

/** The most rows for one part, where `length` says what each gives. A NULL row may be filled to that length. */
export function mostRowsOf(field: Codec): number {
  const { definition, settings } = described(field);
  return Math.ceil(PART_BYTES / definition.element.size / (settings.length || 1));
}

/** A batch's values, in columns of a few megabytes. An error's `row` is its place in the batch. */
export function* decodeInParts(
  { keys, cells }: Batch<unknown[]>,
  field: Codec,
  labelOf: (row: number) => string,
): Generator<Batch<Column>> {
  const { definition, settings } = described(field);
  const decoder = new CountingDecoder(definition, settings);
  const mostValues = PART_BYTES / decoder.to.size;
  const nameRow = (row: number): RowName => ({ label: labelOf(row), key: keys[row] });
  let next = 0;

  function* nextCells(): Generator<unknown> {
    const end = Math.min(next + mostRowsOf(field), cells.length);
    decoder.counted = 0;
    while (next < end && decoder.counted < mostValues) yield cells[next++];
  }

  while (next < cells.length) {
    const firstRow = next;
    const builder = new ColumnBuilder(decoder, { firstRow, nameRow });
    builder.addAll(nextCells());
    yield { keys: keys.slice(firstRow, next), cells: builder.finish() as Column };
  }
}
