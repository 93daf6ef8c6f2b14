// Which bytes of a file are swapped, and how.
import { BlobError, type SwapWidth, swapBytes } from "blobcodec";
import type { Call } from "../arguments.js";
import { WrongCall } from "../failure.js";
import type { Input } from "../files/input.js";
import { readWidth, sizeOf } from "../width.js";
import { checkFirstBytes } from "./header.js";

export interface Swapping {
  readonly width: SwapWidth;
  /** Absent where the user has not said whether there is a header. */
  readonly start: number | undefined;
  readonly end: number | undefined;
}

export async function readSwapping(call: Call): Promise<Swapping> {
  const width = await readWidth(call.words[0]);
  const [start, end] = ["start", "end"].map((flag) => call.wholeNumber(flag));
  if (end !== undefined && end <= (start ?? 0))
    throw new WrongCall(`--end must be after byte ${start ?? 0}; got ${end}.`);
  return { width, start, end };
}

/** Why an input of `size` bytes cannot be swapped, if it cannot. */
export function sizeFault(name: string, size: number, { width, start = 0, end = size }: Swapping): string | undefined {
  if (start > size || end > size)
    return `${name} has ${size} bytes, but ${start > size ? `--start is ${start}` : `--end is ${end}`}.`;
  const extra = (end - start) % sizeOf(width);
  if (extra === 0) return undefined;
  const part = end - start === size ? "" : ` from byte ${start} up to ${end}`;
  const units = `${typeof width === "number" ? "groups" : "records"} of ${sizeOf(width)}`;
  return `${name} has ${end - start} bytes${part}, ${extra} more than whole ${units}.`;
}

/** The input's bytes as they are to be written. Each chunk overwrites the one before. */
export async function* swapped(input: Input, swapping: Swapping): AsyncGenerator<Uint8Array> {
  const { width, start = 0, end = Infinity } = swapping;
  let size = 0;
  for await (const header of input.groups(1, start)) {
    size += header.length;
    yield header;
  }
  for await (const bytes of input.groups(sizeOf(width), end - start)) {
    if (size === 0 && swapping.start === undefined && input.size === undefined) checkFirstBytes(input, bytes);
    size += bytes.length;
    if (bytes.length % sizeOf(width) === 0) yield swapBytes(bytes, width);
  }
  // A pipe's size is known only now. Where it has reached the end, any trailer will do.
  const fault = sizeFault(input.name, size, swapping);
  if (fault) throw new BlobError("BAD_LENGTH", fault);
  yield* input.groups(1);
}
