// One comparison for each size, on a signal or on the values of the user's file.
import { decode, encode, type NumberArray, type SwapWidth } from "blobcodec";
import { type ComparedCalls, type Comparison, compare } from "blobcodec/compare";
import { parseFormat } from "blobcodec/formats";
import { SIZES, sampleBytes, sampleCell } from "../../src/cli/compare/samples.js";

type Width = Extract<SwapWidth, number>;

const ROW_LENGTH = 200;

/** The counts of units of `size` bytes that make each size, up to all `most` that there are. */
function countsUpTo(most: number, size: number): number[] {
  if (most === 0) throw new Error("The file holds no values.");
  return [...new Set(SIZES.map((bytes) => Math.min(Math.floor(bytes / size), most)))];
}

const rowsOf = (values: NumberArray): NumberArray[] =>
  Array.from({ length: Math.ceil(values.length / ROW_LENGTH) }, (_, row) =>
    values.slice(row * ROW_LENGTH, (row + 1) * ROW_LENGTH),
  );

/** `choice` is a format, or the width of a swap. */
export async function* comparisons(
  call: keyof ComparedCalls,
  choice: string,
  file: Uint8Array | undefined,
): AsyncGenerator<Comparison> {
  const largest = Math.max(...SIZES);
  if (call === "swapBytes") {
    const width = Number(choice) as Width;
    const bytes = file ?? sampleBytes(largest, width);
    for (const count of countsUpTo(Math.ceil(bytes.length / width), width))
      yield compare(call, bytes.subarray(0, count * width), width);
    return;
  }
  const format = parseFormat(choice);
  const all = decode(file ?? sampleCell(format, largest), format);
  for (const count of countsUpTo(all.length, all.BYTES_PER_ELEMENT)) {
    const values = all.slice(0, count);
    if (call === "encode") yield compare(call, values, format);
    else if (call === "encodeColumn") yield compare(call, rowsOf(values), format);
    else if (call === "decode") yield compare(call, encode(values, format), format);
    else
      yield compare(
        call,
        rowsOf(values).map((row) => encode(row, format)),
        format,
      );
  }
}
