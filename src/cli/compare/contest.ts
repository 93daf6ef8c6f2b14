// One comparison: the same cells through each backend, a loop written by hand, and a plain copy.
import { isDeepStrictEqual } from "node:util";
import {
  type Backend,
  type Codec,
  decode,
  decodeColumn,
  type Format,
  type NumberArray,
  toBytes,
  wasmStatus,
} from "blobcodec";
import { codecOf, type Decoding } from "../decoding.js";
import { countOf, isNumbers, recordIn, type Values } from "../values.js";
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

interface Contest {
  readonly contestants: Record<string, () => unknown>;
  readonly bytes: number;
}

export function compareOn(given: readonly unknown[], decoding: Decoding): Comparison {
  const cells = given.map((cell) => (cell instanceof ArrayBuffer ? new Uint8Array(cell) : cell));
  const expected: Values = codecOf(decoding, { backend: "js" }).decodeColumn(cells).values;
  const { contestants, bytes } = isNumbers(expected)
    ? numberContest(cells, decoding, expected)
    : recordContest(cells, decoding, expected);
  const timings = race(contestants);
  return {
    bytes,
    times: Object.fromEntries(timings.map((timing) => [timing.name, typicalTime(timing)])),
    autoPicks: codecOf(decoding).runsOn,
    verdict: wasmStatus().available ? judge(timings[0], timings[1]) : null,
  };
}

const backends = (): Backend[] => (wasmStatus().available ? ["wasm", "js", "auto"] : ["js", "auto"]);

/** Records have no `into`, so each contestant makes its own result, the copy too. */
function recordContest(cells: unknown[], decoding: Decoding, expected: Values): Contest {
  const contestants: Contest["contestants"] = {};
  for (const backend of backends()) {
    const field = codecOf(decoding, { backend });
    contestants[backend] = () => field.decodeColumn(cells).values;
    if (!isDeepStrictEqual(contestants[backend](), expected))
      throw new Error(`${backend} and JS differ. That is a bug in blobcodec.`);
  }
  const source = new Uint8Array(countOf(expected) * (recordIn(decoding.format)?.size ?? 0)).fill(1);
  return { contestants: { ...contestants, copy: () => source.slice() }, bytes: source.length };
}

/** All write to the same array, so that no contestant pays for fresh memory. */
function numberContest(cells: unknown[], decoding: Decoding, expected: NumberArray): Contest {
  const { options } = decoding;
  const format = decoding.format as Format;
  const into = expected.slice() as Float64Array;
  const contestants: Contest["contestants"] = {};
  for (const backend of backends()) {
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
  return { contestants: { ...contestants, copy: () => target.set(source) }, bytes: source.length };
}

function firstDifference(first: NumberArray, second: NumberArray): number {
  for (let index = 0; index < first.length; index++) if (!Object.is(first[index], second[index])) return index;
  return -1;
}
