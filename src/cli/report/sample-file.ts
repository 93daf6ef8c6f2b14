// Takes a bounded sample of a file that is no database: its bytes, or its lines where each is a cell.

import { CONTROL, LINE_END } from "../../core/unicode.js";
import { WrongCall } from "../failure.js";
import { Input } from "../files/input.js";
import { possibleDigits } from "../files/saved-text.js";
import { LineColumn } from "../sources/line-column.js";
import type { Sample } from "./sample.js";
import { findLayout, type TextLayout } from "./text-layout.js";

const LONGEST_FILE = 128 * 2 ** 20;
/** How much of a text shows its layout, and how many characters of its lines are read. */
const LAYOUT_BYTES = 2 ** 20;
const MOST_CHARACTERS = 32 * 2 ** 20;
const MOST_LINES = 2 ** 20;
const LARGEST_STRUCT = 8192;

export async function sampleFile(input: Input, given: Partial<TextLayout>): Promise<Sample> {
  const file = await input.asFile();
  const { size = 0 } = file;
  const bytes = await file.head(readSize(size));
  await file.close();
  const partial = bytes.length < size;
  const sample: Sample = {
    table: null,
    column: null,
    rows: 1,
    estimated: false,
    sizes: { least: size, most: size, sampled: 1 },
    mixed: false,
    rawText: false,
    partial,
    cells: [bytes],
  };

  const start = possibleDigits(bytes.subarray(0, LAYOUT_BYTES));
  if (CONTROL.test(start)) {
    if (given.lines || given.skip) throw new WrongCall(`--lines and --skip are for text, which ${input.name} is not.`);
    return sample;
  }
  const first = start.split(LINE_END);
  const { lines, skip } = findLayout(size > LAYOUT_BYTES ? first.slice(0, -1) : first, given);
  if (lines) return { ...sample, lines, skip, ...(await readLines(file, skip)) };
  if (skip === 0 && !partial) return sample;
  const rest = possibleDigits(bytes).split(LINE_END).slice(skip);
  // The last line that was read of a long file is not whole.
  return { ...sample, skip, cells: [Buffer.from((partial && rest.length > 1 ? rest.slice(0, -1) : rest).join("\n"))] };
}

/** The part of a long file that is read divides by the same sizes of value and of struct as the whole does. */
function readSize(size: number): number {
  if (size <= LONGEST_FILE) return size;
  let step = 48;
  for (let divisor = 5; divisor <= LARGEST_STRUCT; divisor++) {
    const multiple = size % divisor === 0 ? leastCommonMultiple(step, divisor) : step;
    if (multiple <= LONGEST_FILE / 2) step = multiple;
  }
  return size - step * Math.ceil((size - LONGEST_FILE) / step);
}

function leastCommonMultiple(one: number, other: number): number {
  let multiple = one;
  while (multiple % other !== 0) multiple += one;
  return multiple;
}

async function readLines({ path }: Input, skip: number): Promise<Pick<Sample, "rows" | "partial" | "cells">> {
  const cells: (string | null)[] = [];
  let spent = 0;
  for await (const batch of new LineColumn(new Input(path, { printing: false }), skip).raw()) {
    if (spent > MOST_CHARACTERS || cells.length > MOST_LINES) return { rows: cells.length, partial: true, cells };
    for (const cell of batch.cells) {
      cells.push(cell);
      spent += cell?.length ?? 0;
    }
  }
  return { rows: cells.length, partial: false, cells };
}
