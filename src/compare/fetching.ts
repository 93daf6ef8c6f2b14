// The command's rival to a load from the file: a driver's fetch, and then the decoding of the cells that it gave.
import { decoderFor } from "../calls/decoder.js";
import { decodeColumn } from "../columns/decode-column.js";
import type { Column } from "../core/column-types.js";
import { type Call, type Contest, sameValues } from "./contest.js";
import { isPresent, resultLike, rivalsOf } from "./decoding.js";
import type { Work } from "./race.js";

/** `hand` names the rival that decodes. Without one, the library does. Either reuses its result, as the load does. */
export function fetching(fetch: () => unknown[], format: unknown, hand: keyof Contest["rivals"] | undefined): Work {
  const decode = (cells: unknown[], options: object) =>
    ((decodeColumn as Call)(cells, format, options) as Column).values;
  const cells = fetch().filter(isPresent) as Uint8Array[];
  const expected = decode(cells, {});
  const decoder = decoderFor(format, {}, undefined);
  const { into } = resultLike(expected, decoder);
  const { rivals, inputs } = rivalsOf(cells, decoder, into);
  const rival = hand && rivals[hand];
  if (!rival) {
    const options = { into: resultLike(decode(fetch(), {}), decoder).into };
    return () => decode(fetch(), options);
  }

  // The rival is told where the values lie in each cell. Most cells hold nothing else.
  const spans = inputs.map((part, row) => {
    if (typeof part === "string" || part.length === cells[row].length) return undefined;
    const start = part.byteOffset - cells[row].byteOffset;
    return { start, end: start + part.length };
  });
  function work(): unknown {
    let row = 0;
    for (const cell of fetch() as Uint8Array[]) {
      if (!isPresent(cell)) continue;
      const span = spans[row];
      inputs[row++] = span ? cell.subarray(span.start, span.end) : cell;
    }
    rival?.();
    return into;
  }
  return sameValues(work(), expected) ? work : fetching(fetch, format, undefined);
}
