// Times one contest: check, warm up, then alternate the contestants in rounds. The turns are those of `race`, which
// cannot itself await a call or pair the times of a round.
import { type Runner, shuffled, takeTurn } from "../src/compare/race.js";
import { type Call, type Contest, LIMITS, NUMPY } from "./job.js";

/** Nanoseconds a call in each round, or `null` for a peer that is absent. */
export type Timings = Record<string, number[] | null>;

export interface Effort {
  rounds: number;
  /** Milliseconds for each contestant's warm-up, and for its turn in a round. */
  warmup: number;
  turn: number;
  /** The fewest calls in a turn. */
  calls?: number;
}

/** A peer that takes longer than this a call, and 30 times as long as our JS, is timed in one round only. */
const CRAWL_TIME = 50;

/** Results land here, so that no optimiser can drop the work. */
export let sink: unknown;

/** No collection is forced, since that discards optimised code, which slows JS and leaves a built-in as it was. */
export async function measure(contest: Contest, { rounds, warmup, turn, calls = 1 }: Effort): Promise<Timings> {
  const present = Object.entries(contest.contestants).filter((entry): entry is [string, Call] => !!entry[1]);
  const firstTimes = await checkAgreement(contest, present);
  const timings: Timings = Object.fromEntries(Object.keys(contest.contestants).map((name) => [name, null]));
  const entrants = present.map(([name, call]) => {
    const isAsync = call.constructor.name === "AsyncFunction";
    const crawls = firstTimes[name] > Math.max(CRAWL_TIME, 30 * (firstTimes.js ?? firstTimes.auto));
    timings[name] = [];
    return { name, isAsync, crawls, calls, work: isAsync ? call : intoSink(call) };
  });
  for (const { name, work, isAsync } of entrants) {
    if (isAsync || firstTimes[name] > Math.max(warmup, CRAWL_TIME)) continue;
    for (const end = performance.now() + warmup; performance.now() < end; ) work();
  }
  for (let round = 0; round < rounds; round++) {
    for (const entrant of shuffled(entrants.filter(({ crawls }) => round === 0 || !crawls))) {
      // An untimed call leaves the caches and the garbage this contestant's own.
      if (!entrant.isAsync && !entrant.crawls) entrant.work();
      const milliseconds = entrant.isAsync ? await awaitTurn(entrant, turn) : takeTurn(entrant, turn);
      timings[entrant.name]?.push(1e6 * milliseconds);
    }
  }
  return timings;
}

const intoSink = (call: Call) => (): void => {
  // A result that outlived the next call would be promoted, and then need a full collection.
  sink = undefined;
  sink = call();
};

/** Returns the milliseconds a call. */
async function awaitTurn({ work, calls }: Runner, turn: number): Promise<number> {
  const start = performance.now();
  let made = 0;
  for (; made < calls || performance.now() - start < turn; made++) await work();
  return (performance.now() - start) / made;
}

/** Throws unless all give the same bytes. Returns how long each took, in milliseconds. */
async function checkAgreement(contest: Contest, present: [string, Call][]): Promise<Record<string, number>> {
  const times: Record<string, number> = {};
  let first: { name: string; digest: string } | undefined;
  for (const [name, call] of present) {
    contest.reset?.();
    const start = performance.now();
    const result = await call();
    times[name] = performance.now() - start;
    if (LIMITS.includes(name) || name === NUMPY) continue;
    const digest = digestOf(contest.meaning ? contest.meaning(result) : result);
    first ??= { name, digest };
    if (digest !== first.digest) throw new Error(`${name} and ${first.name} give different answers`);
  }
  return times;
}

/** The length and a hash of all the bytes in a view, a column, or an array or object of those. */
function digestOf(result: unknown): string {
  let length = 0;
  let hash = 0;
  const visit = (part: unknown): void => {
    if (ArrayBuffer.isView(part)) {
      const bytes = new Uint8Array(part.buffer, part.byteOffset, part.byteLength);
      hash = extendHash(hash, bytes);
      length += bytes.length;
    } else if (part instanceof Date) visit(part.getTime());
    else if (["string", "number", "bigint", "boolean"].includes(typeof part))
      visit(new TextEncoder().encode(`${part}`));
    else if (typeof part !== "object" || part === null) throw new Error(`A contestant gave ${part}`);
    else if ("offsets" in part && "values" in part) visit(part.values);
    else Object.values(part).forEach(visit);
  };
  visit(result);
  return `${length}:${hash}`;
}

function extendHash(start: number, bytes: Uint8Array): number {
  let [hash, at] = [start, 0];
  // Four steps at once: 33^4, 33^3, 33^2 and 33.
  for (; at + 4 <= bytes.length; at += 4) {
    hash =
      (Math.imul(hash, 1185921) + 35937 * bytes[at] + 1089 * bytes[at + 1] + 33 * bytes[at + 2] + bytes[at + 3]) | 0;
  }
  for (; at < bytes.length; at++) hash = (Math.imul(hash, 33) + bytes[at]) | 0;
  return hash;
}
