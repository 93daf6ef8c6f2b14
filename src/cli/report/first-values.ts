// The values that a plot shows.
import { BlobError, type CodecOptions, type NumberArray } from "blobcodec";
import { parseFormat } from "blobcodec/formats";
import { codecOf } from "../decoding.js";
import { isArrayField, isNumbers, type Values } from "../values.js";

export const PLOTTED_VALUES = 240;

export interface FirstValues {
  /** The first values of the first sampled rows, side by side. */
  readonly values: NumberArray;
  /** For records, the field that they are of: the first that varies. */
  readonly field?: string | undefined;
}

type Series = readonly [field: string | undefined, values: NumberArray];

function seriesIn(values: Values): Series[] {
  if (isNumbers(values)) return [[undefined, values]];
  return Object.entries(values).flatMap(([name, field]): Series[] =>
    isNumbers(field) ? [[name, field]] : isArrayField(field) ? [[name, field.values]] : [],
  );
}

/** Nothing if the format refuses a cell. */
export function firstValues(cells: readonly unknown[], format: string, options: CodecOptions): FirstValues | undefined {
  const reader = codecOf({ format: parseFormat(format), options });
  const kinds = seriesIn(reader.decodeColumn([]).values);
  const lists = kinds.map((): (number | bigint)[] => []);
  try {
    for (const cell of cells) {
      const values = reader.decode(cell as Uint8Array | null);
      for (const [place, [, series]] of (values ? seriesIn(values) : []).entries())
        lists[place].push(...series.subarray(0, PLOTTED_VALUES - lists[place].length));
      if (lists.every(({ length }) => length === PLOTTED_VALUES)) break;
    }
  } catch (error) {
    if (error instanceof BlobError) return undefined;
    throw error;
  }
  const place = Math.max(
    0,
    lists.findIndex((list) => new Set(list).size > 1),
  );
  const [field, empty] = kinds[place] ?? [undefined, new Float64Array()];
  const Result = empty.constructor as new (items: (number | bigint)[]) => NumberArray;
  return { values: new Result(lists[place] ?? []), field };
}

/** The place of the first cell that the format refuses, if there is one. */
export function refusedCell(cells: readonly unknown[], format: string, options: CodecOptions): number | undefined {
  try {
    codecOf({ format: parseFormat(format), options }).decodeColumn(cells as string[]);
  } catch (error) {
    if (!(error instanceof BlobError)) throw error;
    return error.row;
  }
  return undefined;
}
