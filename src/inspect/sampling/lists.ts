// Cells that list numbers: as text, as the bytes of a text, or as what a driver has parsed already.

import { decode } from "../../calls/decode.js";
import { shapeOf } from "../../calls/shape.js";
import { codec } from "../../columns/codec.js";
import type { Suggestion } from "../../core/errors.js";
import { unlessRefused } from "../../core/errors.js";
import type { Format } from "../../core/types.js";
import { LINE_END } from "../../core/unicode.js";
import { numberList } from "../../formats/number-list/number-list.js";
import { mayBeBytes } from "../../recognition/lists.js";
import { isColumnNumbers } from "../../recognition/texts.js";
import { PREVIEW_VALUES } from "./preview.js";
import { headText } from "./text.js";

export interface List {
  readonly format: Format;
  readonly options: Suggestion["options"];
  /** Why some of the numbers may not be values. */
  readonly doubt: "bytes" | "heading" | undefined;
  readonly preview: (number | bigint)[];
}

/** No further cell is read after this many values. */
const BUDGET = 2 ** 18;
/** Fewer bytes spell a list too often by chance. */
const FEWEST_BYTES = 8;

/** The values of a cell that is a list. A separator that ends each line is no missing value, unless others are missing. */
export const listedValues = (cell: unknown): Float64Array | undefined =>
  unlessRefused(() => decode(cell as string, numberList("f64"))) ??
  unlessRefused(() => decode(cell as string, numberList("f64"), { nulls: "nan" }));

const reads = (cell: unknown, type: "f64" | "i64" | "u64"): boolean =>
  unlessRefused(() => decode(cell as string, numberList(type))) !== undefined;

/** The start of a cell that is text, and else nothing. */
function startOf(cell: unknown): string | undefined {
  if (typeof cell === "string") return cell.slice(0, 256);
  if (!(cell instanceof Uint8Array)) return "[";
  return cell[0] + cell[1] === 0xff + 0xfe ? "" : headText(cell);
}

export function findList(cells: readonly unknown[]): List | undefined {
  const read: { cell: unknown; values: Float64Array }[] = [];
  let spent = 0;
  for (const cell of cells) {
    const values = startOf(cell) === undefined ? undefined : listedValues(cell);
    if (!values) return undefined;
    read.push({ cell, values });
    spent += values.length;
    if (spent > BUDGET) break;
  }
  // One number is no list, and two may be a telephone number, or have a comma among their digits.
  const isList = read.some(({ cell, values }) =>
    /^\s*[[{]/.test(startOf(cell) ?? "") ? values.length > 0 : values.length > 2 && !values.every(Number.isNaN),
  );
  if (!isList || (cells.length === 1 && cells[0] instanceof Uint8Array && cells[0].length < FEWEST_BYTES))
    return undefined;

  const isWide = read.some(({ values }) => values.some((value) => Math.abs(value) > Number.MAX_SAFE_INTEGER));
  const exact = (["i64", "u64"] as const).find((type) => isWide && read.every(({ cell }) => reads(cell, type)));
  const format = numberList(exact ?? "f64");
  const hasNulls = read.some(({ cell, values }) => values.some(Number.isNaN) && !reads(cell, "f64"));
  const options = hasNulls ? ({ nulls: "nan" } as const) : undefined;
  const list = codec(format, options);
  const isFlat = ({ cell }: { cell: unknown }): boolean => shapeOf(cell as string, list).length === 1;
  const areBytes = mayBeBytes(read.flatMap(({ values }) => [...values.subarray(0, BUDGET)])) && read.every(isFlat);
  const hasHeading = read.every(
    ({ cell }) => isColumnNumbers((startOf(cell) ?? "").split(LINE_END, 1)[0]) && !isFlat({ cell }),
  );
  const { cell } = read.find(({ values }) => values.length > 0) as { cell: unknown };
  return {
    format,
    options,
    doubt: areBytes ? "bytes" : hasHeading ? "heading" : undefined,
    preview: [...decode(cell as string, format, options).subarray(0, PREVIEW_VALUES)],
  };
}
