// Values as JSON, nested by their shape.
import { joinBytes } from "../../core/arrays.js";
import { checkLimit, MAX_TEXT } from "../../core/limits.js";
import { LONGEST_NUMBER, numberWriter } from "../../core/number-text.js";
import type { NumberArray } from "../../core/types.js";
import { outOfRange } from "./exact.js";
import { MAX_NESTING } from "./parser.js";

const [OPEN, CLOSE, COMMA] = [0x5b, 0x5d, 0x2c];
const PART_BYTES = 64 * 1024;
/** The most that is written for one item: its comma, its number, and the brackets that it opens and closes. */
const LONGEST_ITEM = 1 + LONGEST_NUMBER + 2 * MAX_NESTING;

let scratch: Uint8Array | undefined;

/** The text's size is unknown until it is written, so it is written in parts, which are then joined. */
export function writeList(values: NumberArray, shape: readonly number[]): Uint8Array {
  scratch ??= new Uint8Array(PART_BYTES + LONGEST_ITEM);
  const part = scratch;
  const writeNumber = numberWriter(values);
  const fullParts: Uint8Array[] = [];
  let written = 0;
  let index = 0;

  function writeItems(depth: number, start: number): number {
    const length = shape[depth];
    const isInnermost = depth === shape.length - 1;
    let at = start;
    part[at++] = OPEN;
    for (let item = 0; item < length; item++) {
      if (at >= PART_BYTES) {
        fullParts.push(part.slice(0, at));
        written += at;
        at = 0;
        checkLimit("The text's length", written, MAX_TEXT);
      }
      if (item > 0) part[at++] = COMMA;
      at = isInnermost ? writeNumber(index++, part, at) : writeItems(depth + 1, at);
    }
    part[at] = CLOSE;
    return at + 1;
  }

  if (values instanceof Float32Array || values instanceof Float64Array) checkFinite(values);
  const rest = writeItems(0, 0);
  return joinBytes([...fullParts, part.subarray(0, rest)]);
}

function checkFinite(values: Float32Array | Float64Array): void {
  for (let index = 0; index < values.length; index++) {
    if (!Number.isFinite(values[index])) throw outOfRange(`${values[index]}`, "which JSON cannot hold", index);
  }
}
