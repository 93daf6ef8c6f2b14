// One comparison: the same cells through each backend, a loop written by hand, and a plain copy.
import {
  type Backend,
  type Codec,
  codec,
  decode,
  decodeColumn,
  type NumberArray,
  toBytes,
  wasmStatus,
} from "blobcodec";
import type { Decoding } from "../decoding.js";
import { loopByHand } from "./by-hand.js";
import { judge, race, typicalTime, type Verdict } from "./race.js";

export interface Comparison {
  /** The size of the result, which throughput is counted in. */
  readonly bytes: number;
  /** Milliseconds a call: `wasm`, `js`, `auto`, `loop` and `copy`, where each can run. */
  readonly times: Readonly<Record<string, number>>;
  readonly autoPicks: Codec["runsOn"];
  /** Wasm against JS; `null` where wasm cannot run. */
  readonly verdict: Verdict | null;
}

/** All write to the same array, so that no contestant pays for fresh memory. */
export function compareOn(given: readonly unknown[], { format, options }: Decoding): Comparison {
  const cells = given.map((cell) => (cell instanceof ArrayBuffer ? new Uint8Array(cell) : cell));
  const backends: Backend[] = wasmStatus().available ? ["wasm", "js", "auto"] : ["js", "auto"];
  const expected = codec(format, { ...options, backend: "js" }).decodeColumn(cells).values;
  const into = expected.slice() as Float64Array;
  const contestants: Record<string, () => unknown> = {};
  for (const backend of backends) {
    const settings = { ...options, backend, into };
    contestants[backend] =
      cells.length === 1 && cells[0] !== null
        ? () => decode(cells[0] as Uint8Array, format, settings)
        : () => decodeColumn(cells as Uint8Array[], format, settings);
  }

  const blobs = cells.filter((cell) => cell instanceof Uint8Array);
  const { as, scale, bias, offset, stride, encoding, nullRows } = options;
  const isPlain =
    [as, scale, bias, offset, stride, encoding].every((option) => option === undefined) &&
    nullRows !== "nan" &&
    cells.every((cell) => typeof cell === "object");
  const loop = isPlain && typeof format === "string" && loopByHand(format, blobs, into);
  if (loop) contestants.loop = loop;

  for (const [name, work] of Object.entries(contestants)) {
    toBytes(into).fill(0x55);
    work();
    const differs = firstDifference(into, expected);
    if (differs >= 0) throw new Error(`${name} and JS differ at value ${differs}. That is a bug in blobcodec.`);
  }
  const [source, target] = [toBytes(expected), toBytes(into)];
  const timings = race({ ...contestants, copy: () => target.set(source) });
  return {
    bytes: source.length,
    times: Object.fromEntries(timings.map((timing) => [timing.name, typicalTime(timing)])),
    autoPicks: codec(format, options).runsOn,
    verdict: backends[0] === "wasm" ? judge(timings[0], timings[1]) : null,
  };
}

function firstDifference(first: NumberArray, second: NumberArray): number {
  for (let index = 0; index < first.length; index++) if (!Object.is(first[index], second[index])) return index;
  return -1;
}
